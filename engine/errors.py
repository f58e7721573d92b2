"""What the engine has to say, as a code with its facts. `display` puts it in words."""

from dataclasses import dataclass, field
from typing import Any


class Refusal(Exception):
    """The input cannot be answered."""

    def __init__(self, code: str, /, **facts: Any) -> None:
        super().__init__(code, facts)
        self.code = code
        self.facts = facts


@dataclass(frozen=True)
class Note:
    """There is an answer, and the reader should know this about it."""

    code: str
    facts: dict[str, Any] = field(default_factory=dict)


class Question(Refusal):
    """The input can be read in more than one way. Setting `option` to one of `choices` settles it."""

    def __init__(self, code: str, /, option: str, choices: tuple[str, ...], **facts: Any) -> None:
        super().__init__(code, **facts)
        self.option = option
        self.choices = choices
