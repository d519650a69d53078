"""The plan and the answer, as data: the model, money, settings, validation, errors and notices."""
