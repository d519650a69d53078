"""The compiled operators. Genes lie in (0, 1]; a row of scores is (duration, cost, violation)."""
