"""What a program may use, so that it suits the options and the target that it is built with."""

from dataclasses import dataclass

from differential.kinds import DOUBLE, FLOAT, INT, SIZED_INTEGERS, Type


@dataclass(frozen=True)
class Dialect:
    int_bits: int = 64
    widest_integer: int = 64
    widest_real: int = 64
    most_nodes: int | None = None  # for a target with little memory
    may_fail: bool = True

    def integers(self) -> list[Type]:
        """Without the other name of `int`, which the generator would take for another type."""
        sized = (type_ for type_ in SIZED_INTEGERS if type_.size <= self.widest_integer)
        return [INT, *(type_ for type_ in sized if type_.name != f"int{self.int_bits}")]

    def reals(self) -> list[Type]:
        return [type_ for type_ in (FLOAT, DOUBLE) if type_.size <= self.widest_real]


DESKTOP = Dialect()
