"""Speed targets, measured under the settings that the `debtdesk` command runs with."""

from debtdesk.cli import tune_process

tune_process()
