"""What the tests of the command line, the language server and the workers share."""
