"""A project as integers, with what one run knows about it: its archive, its evidence and the gaps between them."""
