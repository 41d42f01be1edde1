### The words of `oriel generate auth`. This translation is model-written.

## Pages

oriel-account-sign-in = ログイン
oriel-account-sign-up = 新規登録
oriel-account-sign-out = ログアウト
oriel-account-sign-out-everywhere = すべての端末からログアウト
oriel-account-link = アカウント
oriel-account-title = あなたのアカウント
oriel-account-signed-in-as = { $address } でログインしています。
oriel-account-email = メールアドレス
oriel-account-password = パスワード
oriel-account-current-password = 現在のパスワード
oriel-account-new-password = 新しいパスワード
oriel-account-password-hint = 10 文字以上。
oriel-account-forgot = パスワードを忘れた場合
oriel-account-have-one = アカウントをお持ちの場合
oriel-account-cancel = キャンセル
oriel-account-send-link = リンクを送信
oriel-account-confirm = アカウントの確認
oriel-account-confirm-ask = { $address } のアカウントを作成しますか？
oriel-account-confirm-button = アカウントを確認する
oriel-account-reset = パスワードの再設定
oriel-account-choose-password = 新しいパスワードを設定
oriel-account-for = 対象：{ $address }
oriel-account-change-password = パスワードの変更
oriel-account-change-password-button = パスワードを変更する
oriel-account-change-address = メールアドレスの変更
oriel-account-new-address = 新しいメールアドレス
oriel-account-confirm-address = 新しいメールアドレスの確認
oriel-account-confirm-address-ask = 今後は { $address } でログインしますか？
oriel-account-confirm-address-button = このアドレスを使う
oriel-account-tokens = API トークン
oriel-account-token-copy = 今すぐトークンをコピーしてください。再表示はできません。
oriel-account-token-use = プログラムがあなたの代わりに操作するためのヘッダー：
oriel-account-token-name = 名前
oriel-account-token-made = 作成日
oriel-account-token-expires = 有効期限
oriel-account-token-never = なし
oriel-account-token-revoke = 無効にする
oriel-account-token-new = 新しいトークン
oriel-account-token-days = 有効日数
oriel-account-token-days-hint = 無期限にする場合は空欄にします。
oriel-account-token-make = トークンを作成

## Answers

oriel-account-link-sent = 続行するためのリンクをメールで送信しました。
oriel-account-link-expired = このリンクは期限切れか使用済みです。新しいリンクをリクエストしてください。
oriel-account-confirmed = メールアドレスを確認しました。ログインできます。
oriel-account-refused = メールアドレスかパスワードが違うか、アカウントが未確認です。
oriel-account-wrong-password = パスワードが違います。
oriel-account-signed-in = ログインしました。
oriel-account-signed-out = ログアウトしました。
oriel-account-signed-out-everywhere = すべてのブラウザーからログアウトしました。
oriel-account-password-changed = パスワードを変更しました。他のセッションと API トークンは無効になりました。
oriel-account-address-changed = メールアドレスを変更しました。
oriel-account-token-revoked = トークンを無効にしました。

## Mail. A sentence with a link in it has three parts.

oriel-account-welcome = ようこそ
oriel-account-confirm-text = 2 日以内にこのリンクを開いて、メールアドレスを確認してください。
oriel-account-confirm-note = お心当たりがない場合は何もしないでください。アカウントは作成されません。
oriel-account-address-text = このリンクはログイン中に限り、1 日間有効です。
oriel-account-address-note = お心当たりがない場合は何もしないでください。
oriel-account-reset-text = このリンクは 1 時間以内に 1 回だけ使えます。
oriel-account-reset-note = お心当たりがない場合は何もしないでください。パスワードは変わりません。
oriel-account-moved = メールアドレスが変更されました
oriel-account-moved-before = アカウントのアドレスが { $address } に変わりました。今後はこのアドレスで
oriel-account-moved-link = ログイン
oriel-account-moved-after = してください。
oriel-account-moved-note = お心当たりがない場合は、すぐにこのメールに返信してください。
oriel-account-taken = アカウントはすでに存在します
oriel-account-taken-before = このアドレスで別のアカウントを作ろうとした人がいます。変更はありません。ご自身の場合は、これまでどおりログインするか、
oriel-account-taken-link = パスワードを再設定
oriel-account-taken-after = してください。
oriel-account-unknown = 再設定するアカウントがありません
oriel-account-unknown-before = このアドレスのパスワード再設定が要求されましたが、アカウントがありません。ご自身の場合は、別のアドレスを試すか、
oriel-account-unknown-link = 新規登録
oriel-account-unknown-after = してください。
