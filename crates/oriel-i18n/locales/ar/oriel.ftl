### Oriel's own words. This translation is model-written.

## Forms

oriel-required = املأ هذا الحقل.
oriel-invalid = هذه القيمة غير صالحة.
oriel-email = أدخل عنوان بريد إلكتروني، مثل name@example.com.
oriel-url = أدخل عنوان ويب، مثل https://example.com.
oriel-must-match = القيمتان غير متطابقتين.
oriel-length-between = يجب أن يكون عدد الأحرف من { $min } إلى { $max }.
oriel-length-min = يجب ألا يقل عدد الأحرف عن { $min }.
oriel-length-max = يجب ألا يزيد عدد الأحرف على { $max }.
oriel-choose-between = اختر من { $min } إلى { $max }.
oriel-choose-min = اختر { $min } على الأقل.
oriel-choose-max = اختر { $max } على الأكثر.
oriel-choose-one = اختر واحدًا مما يلي: { $choices }.
oriel-range-between = أدخل رقمًا من { $min } إلى { $max }.
oriel-range-min = أدخل { $min } أو أكثر.
oriel-range-max = أدخل { $max } أو أقل.
oriel-number = أدخل رقمًا، مثل { $example }.
oriel-whole-number = أدخل عددًا صحيحًا.
oriel-not-negative = أدخل رقمًا غير سالب.
oriel-smaller = أدخل رقمًا أصغر.
oriel-larger = أدخل رقمًا أكبر.
oriel-digits = استخدم 28 رقمًا على الأكثر.
oriel-ambiguous = يمكن قراءة هذا بطريقتين. اكتب { $one } أو { $other }.
oriel-date = أدخل تاريخًا، مثل 2026-12-31.
oriel-nul = أزل المحرف NUL.
oriel-one-value = أدخل قيمة واحدة، لا قائمة ولا كائنًا.
oriel-text-not-file = أدخل نصًا هنا، لا ملفًا.
oriel-file = اختر ملفًا.
oriel-image = اختر صورة بصيغة JPEG أو PNG أو GIF أو WebP.
oriel-image-damaged = هذه الصورة تالفة ولا يمكن قراءتها.
oriel-image-bytes = اختر صورة لا يزيد حجمها على { $max } بايت.
oriel-image-pixels = اختر صورة لا تزيد دقتها على { $max } ميغابكسل.

## Error pages

oriel-form-mistakes = في النموذج أخطاء.
oriel-form-unreadable = تتعذر قراءة البيانات المرسلة: { $cause }
oriel-too-large = تتجاوز البيانات المرسلة الحد البالغ { $limit }.
oriel-not-found = لا توجد صفحة في هذا العنوان.
oriel-forbidden = غير مسموح لك بذلك.
oriel-sign-in-first = سجّل الدخول أولًا.
oriel-cross-site = جاء هذا الطلب من موقع آخر.
oriel-methods = لا يقبل هذا العنوان إلا { $methods }.
oriel-formats = لا يستجيب هذا العنوان إلا بصيغة { $formats }.
oriel-changed = تغيّر هذا منذ آخر مرة رأيته فيها.
oriel-link-expired = انتهت صلاحية هذا الرابط.
oriel-wait-seconds =
    محاولات كثيرة جدًا. حاول مجددًا بعد { $count ->
        [one] ثانية واحدة
        [two] ثانيتين
        [few] { $count } ثوانٍ
       *[other] { $count } ثانية
    }.
oriel-wait-minutes =
    محاولات كثيرة جدًا. حاول مجددًا بعد { $count ->
        [one] دقيقة واحدة
        [two] دقيقتين
        [few] { $count } دقائق
       *[other] { $count } دقيقة
    }.
oriel-wait-hours =
    محاولات كثيرة جدًا. حاول مجددًا بعد { $count ->
        [one] ساعة واحدة
        [two] ساعتين
        [few] { $count } ساعات
       *[other] { $count } ساعة
    }.
oriel-refused = يتعذر تنفيذ الطلب.
oriel-unavailable = الموقع غير متاح الآن. حاول مجددًا بعد قليل.
oriel-failed = حدث خطأ من جانبنا.
oriel-request-id = الطلب { $id }
oriel-status-400 = طلب غير صالح
oriel-status-401 = غير مصرّح
oriel-status-403 = ممنوع
oriel-status-404 = غير موجود
oriel-status-405 = الطريقة غير مسموح بها
oriel-status-406 = غير مقبول
oriel-status-408 = انتهت مهلة الطلب
oriel-status-409 = تعارض
oriel-status-410 = لم يعد متاحًا
oriel-status-412 = لم يتحقق الشرط المسبق
oriel-status-413 = المحتوى كبير جدًا
oriel-status-414 = العنوان طويل جدًا
oriel-status-415 = نوع المحتوى غير مدعوم
oriel-status-422 = بيانات غير صالحة
oriel-status-429 = طلبات كثيرة جدًا
oriel-status-500 = خطأ داخلي في الخادم
oriel-status-503 = الخدمة غير متاحة
