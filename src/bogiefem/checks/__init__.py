"""One folder for each kind of check. `kind` says what it provides, and `registry` lists them."""
