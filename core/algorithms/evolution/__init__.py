"""The published two-phase method and its two rivals. docs/methods.md describes them."""
