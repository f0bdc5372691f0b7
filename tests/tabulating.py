"""Audits text whose tables are written with ` | ` between cells, and `~` for an empty one."""

from auditing import audit


def tabbed(text):
    return "\n".join(line.strip(" ").replace(" | ", "\t").replace("~", "") for line in text.strip().split("\n"))


def found(text, *rules):
    """The findings of these checks, in the order of the text."""
    findings = [each for each in audit(tabbed(text)).findings if each.rule.removeprefix("self.") in rules]
    return sorted(findings, key=lambda each: each.place.line)


def slips(text, *rules):
    """Each as its line, what is written, and what it should be."""
    return [
        (each.place.line, each.stated and each.stated.value, each.expected and each.expected.value)
        for each in found(text, *rules)
    ]
