"""The headings and month names of the world's finance sites."""

import re
import unicodedata


def plain(text: str) -> str:
    """Lower case, without accents or punctuation."""
    letters = (char for char in unicodedata.normalize("NFKD", text.casefold()) if not unicodedata.combining(char))
    return " ".join(re.findall(r"[^\W_]+", unicodedata.normalize("NFC", "".join(letters))))


def words_of(text: str) -> frozenset[str]:
    return frozenset(plain(text).split())


def form(text: str) -> str:
    """The text with "a" for each word and "0" for each run of digits."""
    return re.sub(r"\d+", "0", re.sub(r"[^\W\d]+", "a", text))


CLOSE = words_of("""
    close closing closeprice schluss schlusskurs clôture fermeture cierre chiusura fechamento fecho slot
    slotkoers zamknięcie záró záróár închidere závěr stängning stängningskurs slutkurs sluttkurs lukkekurs
    päätös kapanış закрытие закрытия закриття κλείσιμο 終値 收盘 收盘价 收盤 收盤價 종가 إغلاق penutupan
""")
PRICE = words_of("""
    last price settle nav zuletzt letzter kurs preis dernier cours prix último precio preço prezzo laatste koers
    ostatnio cena árfolyam ár preț senaste şimdi fiyat son цена ціна τιμή terakhir
""")
LEVEL = words_of("value index level points punkte wert valeur valor valore")
FILLERS = words_of("in en de di daily official")
QUALIFIERS = FILLERS | words_of("usd eur gbp chf jpy us")
ADJUSTED = words_of("adj adjusted adjclose ajusté ajustado bereinigt aggiustata 調整後終値")
QUOTE = words_of("""
    open opening high low prev previous yesterday bid ask offer eröffnung eröffn hoch tief ouverture apertura abertura
    vortag vortages vortagesschluss veille précédent précédente anterior precedente vorige poprzedni poprzednie пред
""")
RETURNS = words_of("change chg return returns")
NO_PRICE = RETURNS | words_of("volume vol volumen turnover trades count spread time date id symbol ticker")
SYMBOL = words_of("symbol ticker isin wkn code name stock share company instrument")
CLOCK = words_of("time zeit uhrzeit heure hora ora godzina saat время")
DATE = words_of("""
    date dates datetime time timestamp unix datum data fecha dato päivämäärä tarih дата ημερομηνία 日付 日期
    날짜 tanggal
""")
DATE_ENDINGS = words_of("st nd rd th er г r")  # that may follow a day or a year without a space
YEAR = words_of("year jahr année año")
MONTH = words_of("month monat mois mes")
DAY = words_of("day tag jour día")
CALENDAR = YEAR | MONTH | DAY | words_of("unix timestamp")
CURRENCY_CODES = words_of("""
    aed amd ars aud bdt bgn bhd brl btc byn cad chf clp cnh cny cop crc czk dem dkk dzd egp esp eth eur frf gbp gbx
    gel ghs hkd hrk huf idr ila ils inr iqd irr isk itl jmd jod jpy kes khr krw kwd kzt lak lbp lkr mad mmk mnt mur
    mxn myr ngn nok npr ntd nzd omr pen php pkr pln pyg qar rmb ron rsd rub rur sar sek sgd thb tnd try twd tzs uah
    ugx usd uyu uzs ves vnd xaf xag xau xof zac zar
""")

# English, German, French, Spanish, Italian, Portuguese, Dutch, Polish, Hungarian, Romanian, Turkish, the
# Nordic languages, Russian and Czech.
_MONTH_NAMES = """
    january januar jänner janvier enero gennaio janeiro januari stycznia styczeń ianuarie ocak январь января
        leden ledna;
    february februar février febrero febbraio fevereiro februari lutego luty februarie şubat февраль февраля
        únor února;
    march märz maerz mrz mars marzo março maart mrt marca marzec március martie marts март марта březen března;
    april avril abril aprile kwietnia kwiecień április aprilie nisan апрель апреля duben dubna;
    may mai mayo maggio maio mei maja május mayıs май мая květen května;
    june juni juin junio giugno junho czerwca czerwiec június iunie haziran июнь июня červen června čvn;
    july juli juillet julio luglio julho lipca lipiec július iulie temmuz июль июля červenec července čvc;
    august août agosto augustus sierpnia sierpień augusztus augusti ağustos август августа srpen srpna;
    september septembre septiembre settembre setembro września wrzesień szeptember eylül сентябрь сентября září;
    october oktober octobre octubre ottobre outubro października octombrie ekim октябрь октября říjen října;
    november novembre noviembre novembro listopada noiembrie kasım ноябрь ноября listopadu;
    december dezember décembre diciembre dicembre dezembro grudnia grudzień desember aralık декабрь декабря
        prosinec prosince
"""


def _months() -> dict[str, int]:
    """The month of each name, and of each start of a name that no two months share."""
    whole = {name: month for month, names in enumerate(_MONTH_NAMES.split(";"), 1) for name in words_of(names)}
    meanings: dict[str, set[int]] = {}
    for name, month in whole.items():
        for length in range(3, len(name)):
            meanings.setdefault(name[:length], set()).add(month)
    starts = {start: months.pop() for start, months in meanings.items() if len(months) == 1}
    return starts | whole


MONTHS = _months()


def familiarity(text: str) -> int:
    """How many known words it has: the right code page gives the most."""
    known = CLOSE | PRICE | DATE | MONTHS.keys()
    text = plain(text)
    found = set(re.findall(r"[^\W\d]+", text))
    # Some alphabets put no spaces between words.
    return sum(word in found if word.isascii() else word in text for word in known)
