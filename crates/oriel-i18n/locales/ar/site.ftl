### The words of a site's theme. This translation is model-written.

oriel-site-contents = في هذه الصفحة
oriel-site-feed = الخلاصة
oriel-site-front-page = الصفحة الرئيسية
oriel-site-languages = اللغات
oriel-site-menu = القائمة
oriel-site-missing = الصفحة غير موجودة
oriel-site-missing-help = لا يوجد شيء في هذا العنوان. ابحث عما تريد، أو ابدأ من { $link }.
oriel-site-moved = نُقلت الصفحة
oriel-site-moved-help = نُقلت هذه الصفحة إلى { $link }.
oriel-site-moved-link = عنوان جديد
oriel-site-neighbours = الصفحات المجاورة
oriel-site-newer = الأحدث
oriel-site-next = التالي
oriel-site-numbered-title = { $title }، الصفحة { $page }
oriel-site-older = الأقدم
oriel-site-page-of = الصفحة { $page } من { $pages }
oriel-site-pages = الصفحات
oriel-site-previous = السابق
oriel-site-search = البحث
oriel-site-search-button = ابحث
oriel-site-search-failed = تعذّر تحميل فهرس البحث.
oriel-site-search-in = ابحث في { $site }
oriel-site-search-words = كلمات البحث
oriel-site-searching = جارٍ البحث…
oriel-site-skip = انتقل إلى المحتوى
oriel-site-tagged = الوسم «{ $tag }»
oriel-site-tags = الوسوم
oriel-site-updated = حُدّثت في { $date }
oriel-site-matches =
    { $count ->
        [zero] لا توجد صفحات مطابقة.
        [one] صفحة واحدة مطابقة.
        [two] صفحتان مطابقتان.
        [few] { $count } صفحات مطابقة.
       *[other] { $count } صفحة مطابقة.
    }
