// The layout rule: which line breaks end an item.

#include <string.h>

#include "tree_sitter/alloc.h"
#include "tree_sitter/parser.h"

enum Token { ITEM_END, LINE_BREAK, BETWEEN_ITEMS, RECOVERING };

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

static void skip_spaces(TSLexer *lexer) {
  while (is_space(lexer->lookahead)) lexer->advance(lexer, false);
}

// Reads what may be a name. If it is none, the parser says so.
static bool eat_name(TSLexer *lexer) {
  bool found = false;
  for (;; found = true) {
    int32_t c = lexer->lookahead;
    bool is_letter = (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c > 0x7F && !is_space(c));
    if (!is_letter && !(c >= '0' && c <= '9') && c != '_' && c != '\'') return found;
    lexer->advance(lexer, false);
  }
}

// Whether `a =` or `(a, b) =` comes next. No rule of a function named `where` goes on like that.
static bool opens_binding(TSLexer *lexer) {
  bool is_spaced = is_space(lexer->lookahead);
  skip_spaces(lexer);
  if (eat(lexer, '(')) {
    do {
      skip_spaces(lexer);
      if (!eat_name(lexer)) return false;
      skip_spaces(lexer);
    } while (eat(lexer, ','));
    if (!eat(lexer, ')')) return false;
  } else if (!is_spaced || !eat_name(lexer)) {
    return false;
  }
  skip_spaces(lexer);
  return eat(lexer, '=') && lexer->lookahead != '=' && lexer->lookahead != '>';
}

// Whether an arrow, a relation, an operator other than `/`, `upto` or a `where` comes next.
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
      return eat(lexer, 'p') && eat(lexer, 't') && eat(lexer, 'o') &&
             (lexer->eof(lexer) || is_space(lexer->lookahead) || is_break(lexer->lookahead));
    case 'w':
      return eat(lexer, 'h') && eat(lexer, 'e') && eat(lexer, 'r') && eat(lexer, 'e') && opens_binding(lexer);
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
      while (!lexer->eof(lexer) && !is_break(lexer->lookahead)) lexer->advance(lexer, false);
    } else if (!indented) {
      return c == ')' ? CLOSING : NEW_ITEM;
    } else {
      return opens_continuation(lexer) ? CONTINUATION : INDENTED;
    }
  }
  return END_OF_FILE;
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
  if (!is_break(lexer->lookahead)) return false;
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
