"""The exceptions of the package."""


class InputError(ValueError):
    """A model, claim or option cannot be used. The command's exit code for this is 2."""


class LimitError(RuntimeError):
    """The work reached a limit, of iterations or of memory, before it reached an answer."""


class Skip(Exception):
    """A solver under audit raises this, with its reason, for a model that it does not handle."""
