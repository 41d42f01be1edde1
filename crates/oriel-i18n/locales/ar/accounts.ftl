### The words of `oriel generate auth`. This translation is model-written.

## Pages

oriel-account-sign-in = تسجيل الدخول
oriel-account-sign-up = إنشاء حساب
oriel-account-sign-out = تسجيل الخروج
oriel-account-sign-out-everywhere = تسجيل الخروج من كل الأجهزة
oriel-account-link = الحساب
oriel-account-title = حسابك
oriel-account-signed-in-as = أنت مسجّل الدخول باسم { $address }.
oriel-account-email = البريد الإلكتروني
oriel-account-password = كلمة المرور
oriel-account-current-password = كلمة المرور الحالية
oriel-account-new-password = كلمة المرور الجديدة
oriel-account-password-hint = 10 أحرف على الأقل.
oriel-account-forgot = نسيت كلمة المرور
oriel-account-have-one = لديّ حساب
oriel-account-cancel = إلغاء
oriel-account-send-link = أرسل لي رابطًا
oriel-account-confirm = أكّد حسابك
oriel-account-confirm-ask = هل تريد فتح حساب للعنوان { $address }؟
oriel-account-confirm-button = تأكيد حسابي
oriel-account-reset = أعد تعيين كلمة المرور
oriel-account-choose-password = اختر كلمة مرور جديدة
oriel-account-for = للعنوان { $address }
oriel-account-change-password = غيّر كلمة المرور
oriel-account-change-password-button = تغيير كلمة مروري
oriel-account-change-address = غيّر عنوانك
oriel-account-new-address = العنوان الجديد
oriel-account-confirm-address = أكّد عنوانك الجديد
oriel-account-confirm-address-ask = هل تريد تسجيل الدخول بالعنوان { $address } من الآن؟
oriel-account-confirm-address-button = استخدام هذا العنوان
oriel-account-tokens = رموز الواجهة البرمجية
oriel-account-token-copy = انسخ الرمز الآن، فلن يُعرض مرة أخرى.
oriel-account-token-use = يعمل البرنامج نيابة عنك عندما يرسل
oriel-account-token-name = الاسم
oriel-account-token-made = تاريخ الإنشاء
oriel-account-token-expires = تاريخ الانتهاء
oriel-account-token-never = أبدًا
oriel-account-token-revoke = إبطال
oriel-account-token-new = رمز جديد
oriel-account-token-days = عدد الأيام حتى انتهائه
oriel-account-token-days-hint = اتركه فارغًا كي لا ينتهي.
oriel-account-token-make = إنشاء رمز

## Answers

oriel-account-link-sent = تفقّد بريدك، فقد أرسلنا إليك رابطًا للمتابعة.
oriel-account-link-expired = انتهت صلاحية هذا الرابط أو سبق استخدامه. اطلب رابطًا جديدًا.
oriel-account-confirmed = تم تأكيد عنوانك. يمكنك تسجيل الدخول الآن.
oriel-account-refused = العنوان أو كلمة المرور غير صحيحة، أو لم يُؤكَّد الحساب بعد.
oriel-account-wrong-password = هذه ليست كلمة مرورك.
oriel-account-signed-in = تم تسجيل دخولك.
oriel-account-signed-out = تم تسجيل خروجك.
oriel-account-signed-out-everywhere = تم تسجيل خروجك من كل المتصفحات.
oriel-account-password-changed = تم تغيير كلمة مرورك، وانتهت جلساتك الأخرى ورموز الواجهة البرمجية.
oriel-account-address-changed = تم تغيير عنوانك.
oriel-account-token-revoked = تم إبطال الرمز.

## Mail. A sentence with a link in it has three parts.

oriel-account-welcome = مرحبًا بك
oriel-account-confirm-text = افتح هذا الرابط خلال يومين لتأكيد عنوانك.
oriel-account-confirm-note = إن لم تكن أنت من سجّل فلا تفعل شيئًا، وسيبقى الحساب مغلقًا.
oriel-account-address-text = يعمل هذا الرابط يومًا واحدًا ما دمت مسجّل الدخول.
oriel-account-address-note = إن لم تطلبه فلا تفعل شيئًا.
oriel-account-reset-text = يعمل هذا الرابط مرة واحدة خلال ساعة.
oriel-account-reset-note = إن لم تطلبه فلا تفعل شيئًا، وستبقى كلمة مرورك كما هي.
oriel-account-moved = تم تغيير عنوانك
oriel-account-moved-before = انتقل حسابك إلى { $address }، وعليك
oriel-account-moved-link = تسجيل الدخول
oriel-account-moved-after = {" "}به من الآن.
oriel-account-moved-note = إن لم تطلب ذلك فردّ على هذه الرسالة فورًا.
oriel-account-taken = لديك حساب بالفعل
oriel-account-taken-before = حاول أحدهم استخدام هذا العنوان لحساب آخر. لم يتغير شيء. إن كنت أنت فسجّل الدخول كالمعتاد، أو
oriel-account-taken-link = أعد تعيين كلمة المرور
oriel-account-taken-after = {"."}
oriel-account-unknown = لا يوجد حساب لإعادة تعيينه
oriel-account-unknown-before = طلب أحدهم إعادة تعيين كلمة المرور لهذا العنوان، وليس له حساب. إن كنت أنت فجرّب عنوانًا آخر من عناوينك، أو
oriel-account-unknown-link = أنشئ حسابًا
oriel-account-unknown-after = {"."}
