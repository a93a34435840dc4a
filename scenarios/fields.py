"""The kinds of field that scenarios are made of. Titles, help and units here also label the editor."""

import re
from collections.abc import Mapping
from typing import Annotated, Any, TypeAlias

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, StrictFloat, model_validator

AUTO = "auto"  # TOML has no null: this word hands a field back to the model


class Section(BaseModel):
    """One table of a scenario file. Where a lever offers choices, the first field picks one."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, str_strip_whitespace=True)

    @model_validator(mode="before")
    @classmethod
    def _auto_is_none(cls, table: Any) -> Any:
        if not isinstance(table, Mapping):
            return table
        optional = {name for name, field in cls.model_fields.items() if field.default is None}
        return {name: None if name in optional and value == AUTO else value for name, value in table.items()}


def _date(value: object) -> str:
    found = re.fullmatch(r"((?:19|20|21)\d\d)(?:[ -]?[QT]([1-4]))?", str(value).strip().upper())
    if not found:
        raise ValueError(f"'{value}' is not a year or a quarter. Write it like 2027 or 2027Q3.")
    return f"{found[1]}Q{found[2]}" if found[2] else found[1]


def _in_order(path: object) -> dict[str, object]:
    if not isinstance(path, Mapping):
        raise ValueError("write a path as { 2027 = 1.0, 2028 = 1.2 }.")
    dates = [_date(key) for key in path]
    for date in dates:
        if dates.count(date) > 1 or (len(date) > 4 and date[:4] in dates):
            raise ValueError(f"{date[:4]} is given twice. Give it once, by year or by quarter.")
    return dict(sorted(zip(dates, path.values(), strict=True)))


Date: TypeAlias = Annotated[str, BeforeValidator(_date)]
Path: TypeAlias = Annotated[dict[str, StrictFloat], BeforeValidator(_in_order)]
Rates: TypeAlias = Annotated[
    dict[str, Annotated[StrictFloat, Field(ge=-25, le=25)]], BeforeValidator(_in_order)
]
Holdings: TypeAlias = Annotated[
    dict[str, Annotated[StrictFloat, Field(ge=0, le=5000)]], BeforeValidator(_in_order)
]


def number(
    default: Any, title: str, unit: str, low: float, high: float, about: str = "", start: float = 0
) -> Any:
    """A bounded number. With `...` as default it must be given, and the editor first offers `start`."""
    extra: dict[str, Any] = {"unit": unit, "start": start}
    return Field(
        default, title=title, description=about, ge=low, le=high, strict=True, json_schema_extra=extra
    )


def path(default: Any, title: str, unit: str, about: str = "") -> Any:
    """Figures by year or by quarter."""
    needed: dict[str, Any] = {"min_length": 1} if default is ... else {}
    return Field(default, title=title, description=about, json_schema_extra={"unit": unit}, **needed)


def start_date(about: str = "") -> Any:
    return Field(
        None, title="Starts in", description=f"A year or a quarter; if empty, at once. {about}".strip()
    )


def switch(default: bool, title: str, about: str = "") -> Any:
    return Field(default, title=title, description=about, strict=True)
