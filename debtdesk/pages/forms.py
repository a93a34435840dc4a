"""Inputs drawn from the schema's own fields, so that a new lever needs no code here."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Literal, get_args, get_origin

import pandas as pd
import streamlit as st
from pydantic import BaseModel
from pydantic.fields import FieldInfo

from debtdesk.pages.session import explained
from debtdesk.pages.typed import figure, pasted_path
from scenarios.errors import tables_in
from scenarios.wording import choice_label, unit_of, written

Values = Mapping[str, Any]


@dataclass(frozen=True)
class Form:
    """Each method draws inputs that start from `value`, and returns what they now hold, unvalidated."""

    years: range  # the rows that a path offers

    def field(self, field: FieldInfo, value: Any, baseline: Any, key: str) -> Any:
        tables = tables_in(field.annotation)
        if get_origin(field.annotation) is tuple:
            return self._entries(tables, value, key)
        if len(tables) > 1:
            return self._choice(field, tables, value, baseline, key)
        if tables:
            return self.table(tables[0], value, baseline, key)
        if get_origin(field.annotation) is dict:
            return self._path(field, value or {}, baseline or {}, key)
        return _single(field, value, baseline, key)

    def table(
        self, table: type[BaseModel], values: Values, baseline: Values | None, key: str
    ) -> dict[str, Any]:
        return {
            name: self.field(
                field,
                values.get(name, _first_offer(field, self.years)),
                (baseline or {}).get(name, ...),
                f"{key}.{name}",
            )
            for name, field in table.model_fields.items()
        }

    def _choice(
        self, field: FieldInfo, tables: list[type[BaseModel]], values: Values, baseline: Values, key: str
    ) -> Any:
        selector = next(iter(tables[0].model_fields))
        by_choice = {table.model_fields[selector].default: table for table in tables}
        choice = st.selectbox(
            f"{field.title} :gray[(baseline: {choice_label(baseline[selector]).lower()})]",
            list(by_choice),
            list(by_choice).index(values[selector]),
            format_func=choice_label,
            key=key,
        )
        values, baseline = (each if each[selector] == choice else {} for each in (values, baseline))
        return self.table(by_choice[choice], values, baseline, f"{key}.{choice}")

    def _entries(self, tables: list[type[BaseModel]], values: tuple[Values, ...], key: str) -> list[Any]:
        """A list that grows and shrinks. Each entry keeps a number of its own, and so its own widgets."""
        selector = next(iter(tables[0].model_fields))
        by_choice = {
            choice: table for table in tables for choice in get_args(table.model_fields[selector].annotation)
        }
        entries: dict[int, Any] = st.session_state.setdefault(f"{key}.entries", dict(enumerate(values)))
        for number, entry in entries.items():
            if entry is None:
                continue
            with st.container(border=True):
                with st.container(horizontal=True, vertical_alignment="center"):
                    st.markdown(f"**{choice_label(entry[selector])}**", width="stretch")
                    st.button(
                        "Remove",
                        key=f"{key}.{number}.remove",
                        on_click=entries.update,
                        args=({number: None},),
                    )
                fields = dict(by_choice[entry[selector]].model_fields)
                del fields[selector]
                for name, field in fields.items():
                    entry[name] = _single(
                        field, entry.get(name, _first_offer(field, self.years)), ..., f"{key}.{number}.{name}"
                    )
        with st.popover("Add", width="stretch", key=f"{key}.add.{len(entries)}"):
            for choice in by_choice:
                added = {len(entries): {selector: choice}}
                st.button(
                    choice_label(choice),
                    key=f"{key}.add.{choice}",
                    type="tertiary",
                    on_click=entries.update,
                    args=(added,),
                )
        return [dict(entry) for entry in entries.values() if entry is not None]

    def _path(self, field: FieldInfo, path: Values, baseline: Any, key: str) -> dict[str, float]:
        """A grid of text cells, since a numeric one would read 1,5 as 15."""
        st.markdown(f":small[{_label(field)}]", help=field.description or None)
        pastes = st.session_state.setdefault(f"{key}.pastes", [])
        grid_key = f"{key}.grid.{len(pastes)}"
        # The grid replays its edits over the rows it started with, so those must stay as they were.
        if grid_key not in st.session_state:
            st.session_state[f"{key}.rows"] = self._rows(pastes[-1].pop("path", path) if pastes else path)
        edited = st.data_editor(
            st.session_state[f"{key}.rows"], key=grid_key, hide_index=True, disabled=["Period"], height=213
        )
        with (
            st.popover("Paste from Excel", width="stretch", key=f"{key}.paste.{len(pastes)}"),
            st.form(f"{key}.form", border=False),
        ):
            text = st.text_area("A row or a column, with or without its dates", key=f"{key}.text")
            first = st.text_input("Without dates, it starts in", str(self.years[0]), key=f"{key}.first")
            if st.form_submit_button("Use these figures"):
                with explained():
                    pastes.append({"path": pasted_path(text, first)})
                    st.rerun()
        typed = edited[edited["Figure"].fillna("").str.strip() != ""]
        return dict(zip(typed["Period"], map(figure, typed["Figure"]), strict=True))

    def _rows(self, path: Values) -> pd.DataFrame:
        by_quarter = {date[:4] for date in path if len(date) > 4}
        dates = (
            {f"{year}Q{q}" for year in by_quarter for q in (1, 2, 3, 4)}
            | set(map(str, self.years)) - by_quarter
            | set(path)
        )
        return pd.DataFrame(
            [(date, f"{path[date]:.15g}" if date in path else "") for date in sorted(dates)],
            columns=["Period", "Figure"],
        )


def _single(field: FieldInfo, value: Any, baseline: Any, key: str) -> Any:
    """One number, switch, choice or line of text. A `baseline` of `...` means that there is none."""
    label = _label(field) + ("" if baseline is ... else f" :gray[(baseline: {written(baseline)})]")
    about, kinds = field.description or None, (field.annotation, *get_args(field.annotation))
    if get_origin(field.annotation) is Literal:
        choices = get_args(field.annotation)
        if len(choices) == 1:
            return choices[0]
        return st.selectbox(
            label, choices, choices.index(value), format_func=choice_label, help=about, key=key
        )
    if bool in kinds:
        return st.toggle(label, value, help=about, key=key)
    if int in kinds:
        return st.number_input(label, value=value, step=1, help=about, key=key)
    # Numbers are typed as text: a browser's number box drops a decimal comma in some languages.
    is_number = float in kinds
    start = "" if value is None else f"{value:.15g}" if is_number else value
    optional = type(None) in kinds
    text = st.text_input(label, start, help=about, key=key, placeholder="automatic" if optional else None)
    if optional and not text.strip():
        return None
    return figure(text) if is_number else text


def _label(field: FieldInfo) -> str:
    return ", ".join(filter(None, [field.title, unit_of(field)]))


def _first_offer(field: FieldInfo, years: range) -> Any:
    """What an input shows when a choice is first made."""
    if not field.is_required():
        default = field.get_default()
        return default.model_dump() if isinstance(default, BaseModel) else default
    extra = field.json_schema_extra if isinstance(field.json_schema_extra, dict) else {}
    return {} if get_origin(field.annotation) is dict else extra.get("start", str(years[len(years) // 2]))
