"""The `confere` command. Each subcommand is imported only when it is called, so that `--help` answers at once."""

import errno
import os
import sys
from collections.abc import Sequence

from confere.arguments import build_parser, language_of
from confere.console import cause_of, prepare_streams, tell, wants_traceback
from confere.reports.wording import Voice

_UNHANDLED = 2
_INTERRUPTED = 130


def main(arguments: Sequence[str] | None = None) -> int:
    """Exit status: 0 with no errors found, 1 with errors, 2 when a file or the call could not be handled."""
    arguments = sys.argv[1:] if arguments is None else arguments
    prepare_streams()
    say = Voice(language_of(arguments))
    try:
        status = _run(arguments, say)
        sys.stdout.flush()
    except KeyboardInterrupt:
        tell(say("text.interrupted"))
        return _INTERRUPTED
    except Exception as problem:
        if _reader_left(problem):
            # Python flushes again on exit, so give it somewhere to write.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            return _UNHANDLED
        if wants_traceback(problem):
            raise
        tell(f"confere: {say.words(cause_of(problem))}")
        return _UNHANDLED
    return status


def _reader_left(problem: Exception) -> bool:
    """As `more` or `head` does. Windows calls a write to their closed pipe an invalid argument."""
    unnamed = isinstance(problem, OSError) and problem.errno == errno.EINVAL and problem.filename is None
    return isinstance(problem, BrokenPipeError) or (unnamed and os.name == "nt" and not sys.stdout.isatty())


def _run(arguments: Sequence[str], say: Voice) -> int:
    parser = build_parser(say)
    options = parser.parse_args(arguments)
    if options.version:
        from confere.reports.describe import tool

        print(tool())
        return 0
    if options.command == "check":
        from confere.check_command import check

        return check(options, say)
    if options.command == "facts":
        from confere.facts_command import facts

        return facts(options, say)
    if options.command in ("rules", "explain"):
        from confere.rules_command import explain, rules

        return rules(options, say) if options.command == "rules" else explain(options, say)
    parser.print_help(sys.stderr)
    return _UNHANDLED
