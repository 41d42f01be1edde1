# Only so that there is a language to choose against.
