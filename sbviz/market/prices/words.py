"""The headings and month names of the world's finance sites."""

import re
import unicodedata


def plain(text: str) -> str:
    """Lower case, without accents or punctuation."""
    letters = (char for char in unicodedata.normalize("NFKD", text.casefold()) if not unicodedata.combining(char))
    return " ".join(re.findall(r"[^\W_]+", unicodedata.normalize("NFC", "".join(letters))))


def _words(text: str) -> frozenset[str]:
    return frozenset(plain(text).split())


CLOSE = _words("""
    close closing closeprice schluss schlusskurs clôture fermeture cierre chiusura fechamento fecho slot
    slotkoers zamknięcie záró záróár închidere závěr stängning stängningskurs slutkurs sluttkurs lukkekurs
    päätös kapanış закрытие закрытия закриття κλείσιμο 終値 收盘 收盘价 收盤 收盤價 종가 إغلاق penutupan
""")
PRICE = _words("""
    last price settle nav zuletzt letzter kurs preis dernier cours prix último precio preço prezzo laatste koers
    ostatnio cena árfolyam ár preț senaste şimdi fiyat son цена ціна τιμή terakhir
""")
UNITS = _words("in en usd eur gbp chf jpy us points punkte")
ADJUSTED = _words("adj adjusted adjclose ajusté ajustado bereinigt aggiustata 調整後終値")
OTHER_PRICE = _words("""
    open opening high low prev previous bid ask eröffnung eröffn hoch tief ouverture apertura abertura
    vortag vortages vortagesschluss veille précédent précédente anterior precedente vorige poprzedni poprzednie пред
""")
NO_PRICE = _words(
    "change chg volume vol volumen turnover trades count return returns spread time date id symbol ticker"
)
SYMBOL = _words("symbol ticker isin wkn code name stock share company instrument")
CLOCK = _words("time zeit uhrzeit heure hora ora godzina saat время")
DATE = _words("""
    date dates datetime time timestamp unix datum data fecha dato päivämäärä tarih дата ημερομηνία 日付 日期
    날짜 tanggal
""")
DATE_ENDINGS = _words("st nd rd th er г r")  # that may follow a day or a year without a space
YEAR, MONTH, DAY = _words("year jahr année año"), _words("month monat mois mes"), _words("day tag jour día")

# English, German, French, Spanish, Italian, Portuguese, Dutch, Polish, Hungarian, Romanian, Turkish, the
# Nordic languages and Russian. Any start of a name stands for it, unless two months share that start.
_MONTH_NAMES = (
    "january januar jänner janvier enero gennaio janeiro januari stycznia styczeń ianuarie ocak январь января",
    "february februar février febrero febbraio fevereiro februari lutego luty februarie şubat февраль февраля",
    "march märz maerz mrz mars marzo março maart mrt marca marzec március martie marts март марта",
    "april avril abril aprile kwietnia kwiecień április aprilie nisan апрель апреля",
    "may mai mayo maggio maio mei maja május mayıs май мая",
    "june juni juin junio giugno junho czerwca czerwiec június iunie haziran июнь июня",
    "july juli juillet julio luglio julho lipca lipiec július iulie temmuz июль июля",
    "august août agosto augustus sierpnia sierpień augusztus augusti ağustos август августа",
    "september septembre septiembre settembre setembro września wrzesień szeptember eylül сентябрь сентября",
    "october oktober octobre octubre ottobre outubro października octombrie ekim октябрь октября",
    "november novembre noviembre novembro listopada noiembrie kasım ноябрь ноября",
    "december dezember décembre diciembre dicembre dezembro grudnia grudzień desember aralık декабрь декабря",
)


def _month_starts() -> dict[str, int]:
    meanings: dict[str, set[int]] = {}
    for month, names in enumerate(_MONTH_NAMES, 1):
        for name in _words(names):
            for length in range(3, len(name) + 1):
                meanings.setdefault(name[:length], set()).add(month)
    return {start: months.pop() for start, months in meanings.items() if len(months) == 1}


MONTHS = _month_starts()


def familiarity(text: str) -> int:
    """How many known words it has: the right code page gives the most."""
    known, head = CLOSE | PRICE | DATE | MONTHS.keys(), plain(text)
    words = set(re.findall(r"[^\W\d]+", head))
    return sum(word in words if word.isascii() else word in head for word in known)
