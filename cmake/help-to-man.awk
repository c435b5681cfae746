# SPDX-License-Identifier: MIT
# Turns --help text in CLI11's layout into man(7). With -v command=NAME, it is a subcommand's.

function escape(text,    out, i, c) {
    for (i = 1; i <= length(text); i++) {
        c = substr(text, i, 1)
        out = out (c == "\\" ? "\\e" : c == "-" ? "\\-" : c == "`" ? "\\(ga" : c == "'" ? "\\(aq" : c)
    }
    return "\\&" out
}

function end_literal() {
    if (literal)
        print ".EE"
    literal = 0
}

/^Usage: / {
    sub(/^Usage: /, "")
    sub(/ \[OPTIONS\]/, "")
    if (command)
        print ".SS " escape($0) "\n" summary
    started = 1
    next
}
!started { summary = summary (summary ? "\n" : "") escape($0); next }
/^$/ { end_literal(); in_list = 0; next }

/^[A-Z][A-Za-z -]*:$/ {
    end_literal()
    sub(/:$/, "")
    in_list = $0 !~ /^Example/
    if (!command && $0 != "Options")
        print ".SS " escape($0)
    next
}

in_list && command && /^  -h,--help/ { next }
in_list && /^  [^ ]/ {
    sub(/^  /, "")
    gap = index($0, "  ")
    term = gap ? substr($0, 1, gap - 1) : $0
    gsub(/,-/, ", -", term)
    print ".TP\n.B " escape(term)
    $0 = gap ? substr($0, gap) : ""
}
in_list { sub(/^ +/, ""); if ($0 != "") print escape($0); next }

{
    if (!literal)
        print ".PP\n.EX"
    literal = 1
    print escape($0)
}
END { end_literal() }
