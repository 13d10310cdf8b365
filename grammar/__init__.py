"""The Lark grammars, shipped as the package `surely.grammar`."""
