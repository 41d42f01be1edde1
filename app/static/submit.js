// Saves a person the second click. Mail scanners, which fetch links but run no script, change nothing.
document.querySelector("form[data-submit]").submit();
