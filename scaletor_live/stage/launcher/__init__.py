"""The first process, which starts the others and watches over them."""
