"""What a column's name says that it holds. A name is one reason for a guess, and never enough by itself."""

import re

PERSON = "subject|subj|participant|respondent|patient|person|individual|pid|ppt"
_GROUP = "family|household|hh|school|class|cluster|clinic|litter|animal|mouse|rat|chick|student|child|user|customer"
_NUMBER = r"[\W_]?(?:id|no\.?|nr|num|number|code|#)"
_OWNER = re.compile(
    rf"(?i:(?:.*[\W_])?id|id[\W_].*|(?:{PERSON})(?:{_NUMBER})?|(?:{_GROUP}){_NUMBER}|usubjid)|.*[a-z](?:Id|ID)"
)
_ROW = re.compile(
    rf"(?:.*[\W_])?(?:nr|key|index)|no\.?|#|(?:row|obs|case|record|serial|sample|ticket)(?:{_NUMBER})?|row[\W_]?names?"
    r"|seqn|unnamed: \d+|\.\.\.\d+",
    re.IGNORECASE,
)
_QUANTITY = re.compile(
    r"(year|yr|month|week|day|hour|minute|second|quarter|time|period|age|dose|dosage|conc|concentration|temp"
    r"|temperature|depth|distance|length|size|speed|price|cost|room|bedroom|bathroom|floor|cylinder|gear|door|kid"
    r"|jahr|année|año|anno|alter|edad|dosis|zeit|mg|ml|kg|cm|km)s?|children"
)
_ORDER = re.compile(r"(educ|education|quality|rating|grade|score|level|stage|rank|severity)s?")


def names_an_owner(name: str) -> bool:
    """Whether it says whose row each is, as subject_id does."""
    return bool(_OWNER.fullmatch(name[-60:]))


def names_a_group(name: str) -> bool:
    """Whether it may say whose row each is, or may not: a household may be a number for it, or its size."""
    return bool(re.fullmatch(_GROUP, name, re.IGNORECASE))


def names_a_row(name: str) -> bool:
    """Whether it says which row each is, as rownames does."""
    return bool(_ROW.fullmatch(name[-60:]))


def names_an_id(name: str) -> bool:
    """Whether it tells rows or their owners apart."""
    return names_an_owner(name) or names_a_row(name)


def names_a_quantity(name: str) -> bool:
    """Whether one of its words is something that is measured or counted.

    >>> [names_a_quantity(name) for name in ("Year", "dose_mg", "ageAtEntry", "page", "year_id")]
    [True, True, True, False, False]
    """
    return not names_an_id(name) and any(map(_QUANTITY.fullmatch, words_of(name)))


def names_an_order(name: str) -> bool:
    """Whether one of its words is something that goes from low to high, as a rating does."""
    return any(map(_ORDER.fullmatch, words_of(name)))


def words_of(name: str) -> list[str]:
    """A name's words in lower case, however they are joined."""
    return re.findall(r"[^\W\d_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name[:200]).casefold())
