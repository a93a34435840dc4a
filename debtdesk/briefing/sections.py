"""A briefing's table of contents."""

from debtdesk.briefing import tables
from debtdesk.briefing.assumptions import assumptions, of_each_run
from debtdesk.briefing.blocks import Block, Points, Section, Text, printable
from debtdesk.briefing.briefing import Briefing
from debtdesk.briefing.messages import key_messages
from debtdesk.briefing.method import method

# The summary's words leave room for a chart on its page up to about this many lines.
LINES_BESIDE_A_CHART, LETTERS_A_LINE = 19, 95
PAGE_CHART = (640, 248)  # points, before it is fitted to the width of the page


def sections(briefing: Briefing, chart_in_summary: bool = True) -> list[Section]:
    say, runs = briefing.say, briefing.runs
    summary, fans = _summary(briefing), briefing.fans
    if chart_in_summary and fans and _lines(briefing, summary) <= LINES_BESIDE_A_CHART:
        summary, fans = [*summary, fans[0]], fans[1:]
    year_ends = [tables.year_ends(run, say) for run in (*runs, *briefing.differences)]
    contents: dict[str, list[Block]] = {
        say("Summary"): summary,
        say("Charts"): [*fans],
        say("Year by year"): [*year_ends],
        say("Assumptions"): assumptions(briefing),
        say("Risks"): _risks(briefing),
        say("Method and track record"): method(briefing),
    }
    filled = {
        title: [block for block in blocks if not _is_empty(block)]
        for title, blocks in contents.items()
        if blocks
    }
    return [
        Section(title, blocks, new_page=n == 1, boxed=n == len(filled) - 1)
        for n, (title, blocks) in enumerate(filled.items())
    ]


def _summary(briefing: Briefing) -> list[Block]:
    warnings = [Text(f"{lead} {text}".strip(), "warning") for lead, text in of_each_run(briefing, "warnings")]
    notes = [("", line.strip()) for line in printable(briefing.notes).split("\n") if line.strip()]
    return [
        *warnings,
        key_messages(briefing),
        Points(briefing.say("Notes"), notes),
        tables.at_a_glance(briefing),
    ]


def _risks(briefing: Briefing) -> list[Block]:
    limits = briefing.say(
        "The bands show shocks like those of the past, with policy as assumed. They leave out a change of "
        "policy, a loss of market access and any fault in the model's structure."
    )
    return [Text(limits), tables.chances(briefing), tables.bad_outcomes(briefing)]


def _is_empty(block: Block) -> bool:
    return isinstance(block, Points) and not block.items


def _lines(briefing: Briefing, summary: list[Block]) -> int:
    """Roughly how many its words take, counting the names over the table and a long title."""
    texts = [block.text for block in summary if isinstance(block, Text)]
    for block in summary:
        if isinstance(block, Points) and block.items:
            texts += [block.title, *map(" ".join, block.items)]
    names = max(len(run.name) for run in briefing.runs) * len(briefing.runs) // 50
    return sum(1 + len(text) // LETTERS_A_LINE for text in texts) + names + 2 * (len(briefing.heading) // 42)
