// The layout rule: which line breaks end an item. And whether `total` and `terminates` are keywords.

#include <string.h>

#include "tree_sitter/alloc.h"
#include "tree_sitter/parser.h"

enum Token { ITEM_END, LINE_BREAK, BETWEEN_ITEMS, RECOVERING, TERMINATES, TOTAL };

// Line breaks ahead that are known to lie inside the item. Counting them down keeps a long run of
// comments from being read again at each of its lines.
typedef uint32_t BreaksAhead;

typedef enum { END_OF_FILE, NEW_ITEM, CLOSING, INDENTED, CONTINUATION } NextLine;

static bool is_break(int32_t c) { return c == '\n' || c == '\r'; }

static bool is_space(int32_t c) {
  return c == ' ' || c == '\t' || c == '\v' || c == '\f' || c == 0x85 || c == 0xA0 || c == 0x1680 ||
         (c >= 0x2000 && c <= 0x200A) || c == 0x2028 || c == 0x2029 || c == 0x202F || c == 0x205F ||
         c == 0x3000 || c == 0xFEFF;
}

static bool eat(TSLexer *lexer, int32_t c) {
  if (lexer->lookahead != c) return false;
  lexer->advance(lexer, false);
  return true;
}

static bool eat_word(TSLexer *lexer, const char *word) {
  while (*word && eat(lexer, *word)) word++;
  return !*word;
}

static bool is_digit(int32_t c) { return c >= '0' && c <= '9'; }

static bool is_ascii_letter(int32_t c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_'; }

static void skip_line(TSLexer *lexer) {
  while (!lexer->eof(lexer) && !is_break(lexer->lookahead)) lexer->advance(lexer, false);
}

static void skip_spaces(TSLexer *lexer) {
  while (is_space(lexer->lookahead)) lexer->advance(lexer, false);
}

// Skips to the next token, and says whether there may be one in this item.
static bool skip_to_token(TSLexer *lexer) {
  for (bool is_inside = true;;) {
    if (is_break(lexer->lookahead) || is_space(lexer->lookahead)) {
      is_inside = is_space(lexer->lookahead);
      lexer->advance(lexer, false);
    } else if (eat(lexer, '/')) {
      if (!eat(lexer, '/')) return false;
      skip_line(lexer);
    } else {
      return is_inside;
    }
  }
}

// Reads what may be a name. If it is none, the parser says so.
static bool eat_name(TSLexer *lexer) {
  bool found = false;
  for (;; found = true) {
    int32_t c = lexer->lookahead;
    bool is_letter = is_ascii_letter(c) || (c > 0x7F && !is_space(c));
    if (!is_letter && !is_digit(c) && c != '\'') return found;
    lexer->advance(lexer, false);
  }
}

// Whether `a =` or `(a, b) =` comes next. No rule of a function named `where` goes on like that.
static bool opens_binding(TSLexer *lexer) {
  if (eat_name(lexer) || !skip_to_token(lexer)) return false;
  if (eat(lexer, '(')) {
    do {
      skip_spaces(lexer);
      if (!eat_name(lexer)) return false;
      skip_spaces(lexer);
    } while (eat(lexer, ','));
    if (!eat(lexer, ')')) return false;
  } else if (!eat_name(lexer)) {
    return false;
  }
  skip_spaces(lexer);
  return eat(lexer, '=') && lexer->lookahead != '=' && lexer->lookahead != '>';
}

// Whether a plain value comes next. None can follow a name.
static bool opens_precondition(TSLexer *lexer) {
  return !eat_name(lexer) && skip_to_token(lexer) && (lexer->lookahead == '|' || is_digit(lexer->lookahead));
}

// Whether an arrow, a relation, an operator other than `/`, `upto`, an `if` or a `where` comes next.
static bool opens_continuation(TSLexer *lexer) {
  int32_t first = lexer->lookahead;
  lexer->advance(lexer, false);
  switch (first) {
    case '+': case '-': case '*': case '%':
    case 0x00D7: case 0x2212:                            // × −
    case 0x2192: case 0x21D2:                            // → ⇒
    case 0x2243: case 0x2260: case 0x21DD: case 0x227A:  // ≃ ≠ ⇝ ≺
    case 0x2264:                                         // ≤
      return true;
    case '=':
      return eat(lexer, '=') || eat(lexer, '>');
    case '!': case '<':
      return eat(lexer, '=');
    case '~':
      return eat(lexer, '>');
    case 'u':
      return eat_word(lexer, "pto") && (lexer->eof(lexer) || is_space(lexer->lookahead) || is_break(lexer->lookahead));
    case 'i':
      return eat(lexer, 'f') && opens_precondition(lexer);
    case 'w':
      return eat_word(lexer, "here") && opens_binding(lexer);
    default:
      return false;
  }
}

// Reads past blank lines and comments, and counts their line breaks.
static NextLine read_next_line(TSLexer *lexer, BreaksAhead *breaks) {
  bool indented = false;
  while (!lexer->eof(lexer)) {
    int32_t c = lexer->lookahead;
    if (is_break(c) || is_space(c)) {
      indented = is_space(c);
      *breaks += is_break(c);
      lexer->advance(lexer, false);
    } else if (eat(lexer, '/')) {
      if (!eat(lexer, '/')) return indented ? CONTINUATION : NEW_ITEM;
      skip_line(lexer);
    } else if (!indented) {
      return c == ')' ? CLOSING : NEW_ITEM;
    } else {
      return opens_continuation(lexer) ? CONTINUATION : INDENTED;
    }
  }
  return END_OF_FILE;
}

// Whether a relation comes before the claim's precondition and its end. The search may run on into
// indented items, since none of them has a relation before a `#` or a `"`.
static bool has_relation_ahead(TSLexer *lexer) {
  bool is_in_word = false;
  while (!lexer->eof(lexer)) {
    int32_t c = lexer->lookahead;
    lexer->advance(lexer, false);
    int32_t next = lexer->lookahead;
    switch (c) {
      case 0x2243: case 0x2260: case 0x21DD: case 0x2264:  // ≃ ≠ ⇝ ≤
        return true;
      case '=': case '!': case '<':
        if (next == '=') return true;
        break;
      case '~':
        if (next == '>') return true;
        break;
      case '|': case '#': case '"':
        return false;
      case '/':
        if (next == '/') skip_line(lexer);
        break;
      case '\n': case '\r':
        if (!is_space(next) && !is_break(next) && next != '/' && next != ')') return false;
        break;
      case 'i':
        // No number follows a name, so this `if` is the keyword.
        if (is_in_word || !eat(lexer, 'f') || !(is_space(lexer->lookahead) || is_break(lexer->lookahead))) break;
        while (is_break(lexer->lookahead) || is_space(lexer->lookahead)) lexer->advance(lexer, false);
        if (is_digit(lexer->lookahead)) return false;
        c = ' ';
        break;
    }
    is_in_word = is_ascii_letter(c) || (c > 0x7F && !is_space(c)) || c == '\'' || (is_in_word && is_digit(c));
  }
  return false;
}

// `terminates` and `total` are keywords unless they are names in the left side of a relation.
static bool scan_termination(TSLexer *lexer) {
  if (!eat(lexer, 't')) return false;
  bool is_total = lexer->lookahead == 'o';
  if (!eat_word(lexer, is_total ? "otal" : "erminates")) return false;
  lexer->mark_end(lexer);
  lexer->result_symbol = is_total ? TOTAL : TERMINATES;
  if (eat_name(lexer) || lexer->lookahead == '.') return false;
  skip_spaces(lexer);
  if (lexer->lookahead == '[' || lexer->lookahead == '^') return false;
  return is_ascii_letter(lexer->lookahead) || !has_relation_ahead(lexer);
}

bool tree_sitter_cn_external_scanner_scan(void *payload, TSLexer *lexer, const bool *valid) {
  BreaksAhead *ahead = payload;
  bool recovering = valid[RECOVERING];
  if (valid[BETWEEN_ITEMS] && !recovering) return false;
  bool complete = valid[ITEM_END] && !recovering;

  while (is_space(lexer->lookahead)) lexer->advance(lexer, true);
  if (lexer->eof(lexer)) {
    lexer->result_symbol = ITEM_END;
    return complete;
  }
  if (!is_break(lexer->lookahead)) return valid[TOTAL] && !recovering && scan_termination(lexer);
  lexer->advance(lexer, false);
  lexer->mark_end(lexer);

  lexer->result_symbol = LINE_BREAK;
  if (*ahead > 0) {
    --*ahead;
    return true;
  }
  BreaksAhead breaks = 0;
  NextLine next = read_next_line(lexer, &breaks);
  // An unfinished item ends too, where the parser cannot accept that, so that it hides nothing.
  if (next == END_OF_FILE || next == NEW_ITEM || (complete && next != CONTINUATION)) {
    lexer->result_symbol = ITEM_END;
  } else {
    *ahead = breaks;
  }
  return true;
}

void *tree_sitter_cn_external_scanner_create(void) { return ts_calloc(1, sizeof(BreaksAhead)); }

void tree_sitter_cn_external_scanner_destroy(void *payload) { ts_free(payload); }

unsigned tree_sitter_cn_external_scanner_serialize(void *payload, char *buffer) {
  memcpy(buffer, payload, sizeof(BreaksAhead));
  return sizeof(BreaksAhead);
}

void tree_sitter_cn_external_scanner_deserialize(void *payload, const char *buffer, unsigned length) {
  memset(payload, 0, sizeof(BreaksAhead));
  if (length == sizeof(BreaksAhead)) memcpy(payload, buffer, length);
}
