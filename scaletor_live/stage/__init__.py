"""A live performance. Each process has a package or a module of its name; the other modules are shared."""
