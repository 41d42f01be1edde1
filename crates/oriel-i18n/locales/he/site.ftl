### The words of a site's theme. This translation is model-written.

oriel-site-contents = בדף זה
oriel-site-feed = פיד
oriel-site-front-page = דף הבית
oriel-site-languages = שפות
oriel-site-menu = תפריט
oriel-site-missing = הדף לא נמצא
oriel-site-missing-help = אין דבר בכתובת זו. אפשר לחפש, או להתחיל מ{ $link }.
oriel-site-moved = הדף הועבר
oriel-site-moved-help = דף זה { $link }.
oriel-site-moved-link = הועבר
oriel-site-neighbours = דפים סמוכים
oriel-site-newer = חדשים יותר
oriel-site-next = הבא
oriel-site-numbered-title = { $title }, עמוד { $page }
oriel-site-older = ישנים יותר
oriel-site-page-of = עמוד { $page } מתוך { $pages }
oriel-site-pages = עמודים
oriel-site-previous = הקודם
oriel-site-search = חיפוש
oriel-site-search-button = חיפוש
oriel-site-search-failed = לא ניתן לטעון את אינדקס החיפוש.
oriel-site-search-in = חיפוש באתר { $site }
oriel-site-search-words = מילים לחיפוש
oriel-site-searching = החיפוש מתבצע…
oriel-site-skip = דילוג לתוכן
oriel-site-tagged = התגית „{ $tag }”
oriel-site-tags = תגיות
oriel-site-updated = עודכן ב־{ $date }
oriel-site-matches =
    { $count ->
        [0] לא נמצאו דפים.
        [one] נמצא דף אחד.
        [two] נמצאו שני דפים.
       *[other] נמצאו { $count } דפים.
    }
