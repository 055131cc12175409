"""The errors that users can cause and cure."""


class MotifsmithError(ValueError):
    """A fault that the user can cure. The message is one line, and says how."""


class InputError(MotifsmithError):
    """A file or sequence cannot be used."""


class UsageError(MotifsmithError):
    """An option is wrong, or asks for more than can be done."""
