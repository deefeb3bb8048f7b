"""Names of months and weekdays."""

import unicodedata
from collections.abc import Sequence

MONTHS = (
    *("January", "February", "March", "April", "May", "June"),
    *("July", "August", "September", "October", "November", "December"),
)
WEEKDAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")

# German, French, Spanish, Italian, Portuguese and Dutch. After a slash is a form that is not a prefix of the name.
_OTHER_MONTHS = (
    "januar/janner februar marz/mrz april mai juni juli august september oktober november dezember",
    "janvier fevrier mars avril mai juin juillet aout septembre octobre novembre decembre",
    "enero febrero marzo abril mayo junio julio agosto septiembre octubre noviembre diciembre",
    "gennaio febbraio marzo aprile maggio giugno luglio agosto settembre ottobre novembre dicembre",
    "janeiro fevereiro marco abril maio junho julho agosto setembro outubro novembro dezembro",
    "januari februari maart/mrt april mei juni juli augustus september oktober november december",
)


def _places(names: Sequence[str]) -> dict[str, int]:
    return {form[:n].lower(): i for i, name in enumerate(names) for form in name.split("/") for n in (3, 4, 5, 10)}


_ENGLISH, _DAYS = _places(MONTHS), _places(WEEKDAYS)
_LANGUAGES = [_ENGLISH, *(_places(names.split()) for names in _OTHER_MONTHS)]
_ANY_LANGUAGE = {key: place for places in _LANGUAGES for key, place in places.items()}


def _key(text: str) -> str:
    letters = unicodedata.normalize("NFD", text.strip().rstrip(".").lower())
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


def calendar_order(texts: Sequence[str]) -> tuple[list[int], Sequence[str]] | None:
    """Each text's place among the months or the weekdays, and those names; None if they are neither.

    It takes six months to tell another language from words such as 'set' and 'out'.
    """
    if not texts or not (_key(texts[0]) in _ANY_LANGUAGE or _key(texts[0]) in _DAYS):
        return None
    keys = [_key(text) for text in texts]
    for places in (_DAYS, *(_LANGUAGES if len(set(keys)) >= 6 else [_ENGLISH])):
        if all(key in places for key in keys):
            return [places[key] for key in keys], WEEKDAYS if places is _DAYS else MONTHS
    return None


def month_number(word: str) -> int | None:
    """A month's number from its name in any of the languages."""
    place = _ANY_LANGUAGE.get(_key(word))
    return None if place is None else place + 1


def months_among(texts: Sequence[str]) -> list[str]:
    """The texts that name months, in the language that has the most."""
    found = max(([text for text in texts if _key(text) in places] for places in _LANGUAGES), key=len)
    return found if calendar_order(found) else []
