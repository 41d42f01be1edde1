### Oriel's own words. This translation is model-written.

## Forms

oriel-required = この項目を入力してください。
oriel-invalid = この値は無効です。
oriel-email = name@example.com のようなメールアドレスを入力してください。
oriel-url = https://example.com のような URL を入力してください。
oriel-must-match = 2 つの入力が一致しません。
oriel-length-between = { $min } 文字以上 { $max } 文字以内で入力してください。
oriel-length-min = { $min } 文字以上で入力してください。
oriel-length-max = { $max } 文字以内で入力してください。
oriel-choose-between = { $min } 個以上 { $max } 個以内で選択してください。
oriel-choose-min = { $min } 個以上選択してください。
oriel-choose-max = { $max } 個以内で選択してください。
oriel-choose-one = 次から選択してください：{ $choices }
oriel-range-between = { $min } 以上 { $max } 以下の数値を入力してください。
oriel-range-min = { $min } 以上の数値を入力してください。
oriel-range-max = { $max } 以下の数値を入力してください。
oriel-number = { $example } のような数値を入力してください。
oriel-whole-number = 整数を入力してください。
oriel-not-negative = 0 以上の数値を入力してください。
oriel-smaller = もっと小さい数値を入力してください。
oriel-larger = もっと大きい数値を入力してください。
oriel-digits = 28 桁以内で入力してください。
oriel-ambiguous = 2 通りに解釈できます。{ $one } または { $other } と入力してください。
oriel-date = 2026-12-31 のような日付を入力してください。
oriel-nul = NUL 文字を削除してください。
oriel-one-value = リストやオブジェクトではなく、値を 1 つ指定してください。
oriel-text-not-file = ファイルではなくテキストを入力してください。
oriel-file = ファイルを選択してください。
oriel-image = JPEG、PNG、GIF、WebP のいずれかの画像を選択してください。
oriel-image-damaged = この画像は破損しているため読み込めません。
oriel-image-bytes = { $max } バイト以下の画像を選択してください。
oriel-image-pixels = { $max } メガピクセル以下の画像を選択してください。

## Error pages

oriel-form-mistakes = フォームに誤りがあります。
oriel-form-unreadable = 送信されたデータを読み取れません：{ $cause }
oriel-too-large = 送信されたデータが上限の { $limit } を超えています。
oriel-not-found = このアドレスにページはありません。
oriel-forbidden = この操作を行う権限がありません。
oriel-sign-in-first = 先にログインしてください。
oriel-cross-site = このリクエストは別のサイトから送信されました。
oriel-methods = このアドレスは { $methods } のみ受け付けます。
oriel-formats = このアドレスは { $formats } でのみ応答します。
oriel-changed = 前回の表示以降に内容が変更されています。
oriel-link-expired = このリンクは有効期限が切れています。
oriel-wait-seconds = 試行回数が多すぎます。{ $count } 秒後にもう一度お試しください。
oriel-wait-minutes = 試行回数が多すぎます。{ $count } 分後にもう一度お試しください。
oriel-wait-hours = 試行回数が多すぎます。{ $count } 時間後にもう一度お試しください。
oriel-refused = リクエストを処理できません。
oriel-unavailable = 現在サイトを利用できません。しばらくしてからお試しください。
oriel-failed = サーバー側で問題が発生しました。
oriel-request-id = リクエスト { $id }
oriel-status-400 = 不正なリクエスト
oriel-status-401 = 認証が必要です
oriel-status-403 = アクセスできません
oriel-status-404 = ページが見つかりません
oriel-status-405 = 許可されていないメソッド
oriel-status-406 = 対応していない形式
oriel-status-408 = タイムアウト
oriel-status-409 = 競合
oriel-status-410 = 削除されました
oriel-status-412 = 前提条件を満たしていません
oriel-status-413 = データが大きすぎます
oriel-status-414 = アドレスが長すぎます
oriel-status-415 = 対応していないデータ形式
oriel-status-422 = 入力内容が無効です
oriel-status-429 = リクエストが多すぎます
oriel-status-500 = サーバーエラー
oriel-status-503 = サービスを利用できません
