//! What the language's own words mean, for hovers.

use cn_syntax::{Keyword, TokenKind};

/// Sentences, with code between backticks.
pub(super) fn meaning_of_word(kind: TokenKind, word: &str) -> Option<&'static str> {
    Some(match (kind, word) {
        (TokenKind::Suc, _) => {
            "`(A suc)a` is the number `a` plus one. The condition `A` records where this suc \
             came from."
        }
        (TokenKind::Ann, _) => {
            "`(A, B ann)a` holds two sucs that have met in a subtraction: `A` counts plus one and \
             `B` minus one. It vanishes only if `A B^-` equals `I`."
        }
        (TokenKind::Zero, _) => {
            "`A 0` is a zero. The condition `A` records where it came from, so there is no \
             bare `0`."
        }
        (TokenKind::Neutral, _) => {
            "`I` is the neutral condition: `A I` equals `A`. No constructor may have it as its \
             condition."
        }
        (TokenKind::Expansion, _) => {
            "`A => a` is the number `a` with a copy of `A` joined to each of its conditions."
        }
        (TokenKind::Bar, _) => "`|t|` is the plain value of `t`: the number of sucs in its result.",
        (TokenKind::Arithmetic, _) => {
            "Outside the bars, `+` and `*` are those of whole numbers, whatever the file defines."
        }
        (TokenKind::Selection, _) => "`i!a` is component `i` of the tuple `a`, counted from 1.",
        (TokenKind::QueryWord | TokenKind::Keyword, _) => {
            return meaning_of_keyword(Keyword::named(word)?);
        }
        _ => return None,
    })
}

pub(super) fn meaning_of_keyword(keyword: Keyword) -> Option<&'static str> {
    Some(match keyword {
        Keyword::Eval => {
            "`#eval t` shows one result of `t`, in normal form. Free variables stay as they are."
        }
        Keyword::All => {
            "`#all t` lists every result of `t`, whichever constructors the patterns take."
        }
        Keyword::Assert => {
            "`#assert c` passes if the claim `c` holds for all arguments up to a size. \
             That is a test; the answer also says if a proof was found."
        }
        Keyword::Refute => {
            "`#refute c` passes if the claim `c` fails, and shows the smallest counterexample."
        }
        Keyword::Prove => {
            "`#prove c` passes if the claim `c` is proved for arguments of every size. \
             Without a proof it is tested, and then fails or is undecided."
        }
        Keyword::Upto => {
            "`upto N` tests a claim on all ground numbers of at most N constructors; the \
             default is 3. `upto N suc` leaves out anns."
        }
        Keyword::Where => {
            "`t where a = s` evaluates `s` once, and every `a` in `t` is that result. \
             `(a, b) = s` takes a tuple apart."
        }
        Keyword::If => {
            "`c if |y| <= |x|` tests the claim `c` only on the arguments that meet this \
             precondition."
        }
        Keyword::Algo => {
            "`algo f` maps each ground argument to the set of all results of `f`. \
             Two of these can be claimed equal (`==`) or included (`<=`)."
        }
        Keyword::Direct => {
            "`direct f` claims that every result of `f` is also reached when nothing cancels or \
             merges on the way."
        }
        Keyword::Confluent => {
            "`confluent f` claims that `f` has at most one result for each argument."
        }
        Keyword::Terminates => {
            "`terminates t` claims that every way of reducing `t` comes to an end, perhaps a stuck \
             one. A lone name or an operator is a function, on any arguments."
        }
        Keyword::Total => {
            "`total t` claims that every way of reducing `t` comes to a result: none is endless, \
             and none ends stuck. A lone name or an operator is a function, on any arguments."
        }
        Keyword::Fun => {
            "`fun f : nat * nat -> nat` fixes a function's type. Without it, the type is inferred."
        }
        Keyword::Let => {
            "`let a = t` names a term for queries and other `let`s. Rules do not see it."
        }
        Keyword::Import => {
            "`import \"file.cn\"` brings in the functions of that file and of its imports. \
             `import arithmetic` and `import numbers` bring in the library."
        }
        Keyword::Limit => "`limit N` allows products of up to N factors; the default is 3.",
        _ => return None,
    })
}
