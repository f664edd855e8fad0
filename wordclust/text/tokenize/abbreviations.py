"""These word lists show when a full stop belongs to an abbreviation or an ordinal number.

Such a stop does not end a sentence. Initials and forms such as "U.S." are found by pattern instead.
"""

ABBREVIATIONS = """
    Mr Mrs Ms Messrs Dr Prof Rev Hon Gen Gov Sen Rep Col Capt Lt Sgt Maj Adm St Mt Jr Sr Inc Ltd
    Co Corp Dept Ave Fig Vol Jan Feb Aug Sept Oct Nov Dec Mme Mlle Sra Srta Hr Nr
    mr mrs dr prof vs cf pp viz approx bzw ca vgl
    डॉ डा प्रो श्री श्रीमती सौ पं स्व कु मो रु ए बी सी डी जे एल एम एन पी आर एस टी वी
    ড ডা মো প্রফ ડૉ ડો ਡਾ ଡା திரு டாக்டர் డా ಡಾ ഡോ د أ проф Проф ул акад
"""

# German writes an ordinal as "3.", which is recognised by the word before it or the word after it.
# Words that are English too, such as "am" and "April", count only together: "am 3. April".
BEFORE_ORDINALS = "im vom zum zur beim ins der dem den des das seinem seiner ihrem ihrer"
MONTHS_AFTER_AM = "April August September November"
AFTER_ORDINALS = """
    Januar Jänner Februar März Mai Juni Juli Oktober Dezember
    Weihnachtstag Advent Jahrhundert Jahrhunderts Spieltag Platz Mal Klasse Auflage Geburtstag
"""
