"""Notes and scales as musicians name, spell and transpose them."""
