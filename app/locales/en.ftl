## The layout

skip = Skip to the content
nav = Main
nav-books = Books
nav-docs = Docs
nav-blog = Blog
nav-about = About
sign-out = Sign out
sign-in = Sign in
sign-up = Sign up
feed-link = New books
footer = Bookshelf is the reference application of Oriel.
feeds = New books:
language = Language

## Books

book-add = Add a book
book-edit = Edit the book
search-hint = Title, author or ISBN
search = Search
shelf-empty = The shelf is empty.
title = Title
rating = Rating
authors = Authors
pages = Pages
previous = Previous
next = Next
isbn-hint = 10 or 13 digits, as printed.
authors-hint = In order, with commas between them.
cover-remove = Remove the cover
save = Save
cancel = Cancel
cover = Cover
no-match = No book matches “{ $query }”.
stars = { $stars } of 5
book-count =
    { $count ->
        [one] { $count } book
       *[other] { $count } books
    }
page-of = page { $page } of { $pages }
cover-alt = The cover
added = Added
edit = Edit
delete-ask = Delete this book…
delete = Delete
all-books = All books
book-saved = Saved.
book-list = Book List
book-added = Added “{ $title }”.
book-deleted = Deleted “{ $title }”.
feed-description = The newest books on the shelf
feed-summary = By { $byline }. Rated { $stars } of 5.
isbn-taken = This book is already on the shelf.
isbn-length = An ISBN has 10 digits, or 13 that start with 978 or 979.
isbn-check-digit = The check digit does not match. Look for a mistyped digit.

## Accounts

confirm-account = Confirm your account
confirm-account-button = Confirm my account
confirm-account-ask = Open an account for { $address }?
reset-password = Reset your password
email = Email address
send-link = Send me a link
choose-password = Choose a new password
new-password = New password
password-hint = At least 10 characters.
change-password = Change my password
for-address = For { $address }
forgot-password = I forgot my password
have-account = I have an account
password = Password
link-sent = Check your mail: we have sent you a link to go on.
sign-up-expired = This link has expired. Sign up again for a new one.
address-confirmed = Your address is confirmed. You can sign in now.
sign-in-refused = The address or password is wrong, or the account is not confirmed yet.
signed-in = You are signed in.
signed-out = You are signed out.
reset-expired = This link has expired or has been used. Ask for a new one.
password-changed = Your password is changed, and you are signed out everywhere else.
already-registered = You already have an account
no-account = There is no account to reset

## Subscribers

confirm-subscription = Confirm your subscription
confirm-subscription-button = Confirm my subscription
confirm-subscription-ask = Send mail about new books to { $address }?
unsubscribe = Unsubscribe
unsubscribe-ask = Stop the mail about new books?
subscription-sent = Check your mail: we have sent you a link to confirm.
subscription-expired = This link has expired. Subscribe again for a new one.
subscribed = You are subscribed, and will hear of each new book.
news-subject = New on the shelf: { $title }
news-by = By { $byline }
news-reason = You asked Bookshelf for this mail.
news-leave = To unsubscribe:
news = New on the shelf:
