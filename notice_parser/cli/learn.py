"""The `learn` command."""

import click

COMMANDS: list[click.Command] = []
