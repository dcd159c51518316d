"""The `actions` and `decide` commands."""

import click

COMMANDS: list[click.Command] = []
