"""What runs only in the application. `bundling/` builds it."""
