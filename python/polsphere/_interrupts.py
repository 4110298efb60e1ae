"""Lets Ctrl-C, or any signal whose handler raises, end a call of the library."""

from collections.abc import Generator

from polsphere import _header as c


class Interrupts:
    """Python runs its signal handlers whenever the library asks the `question`."""

    def __init__(self) -> None:
        self.raised: list[BaseException] = []
        answers = _answers(self.raised)
        next(answers)
        self.question = c.Question(answers.send)


def _answers(raised: list[BaseException]) -> Generator[bool, object, None]:
    """A function could be interrupted before it reached its `try`, but a generator waits inside."""
    while True:
        try:
            while True:
                yield bool(raised)
        except GeneratorExit:
            return
        except BaseException as error:
            raised.append(error)
