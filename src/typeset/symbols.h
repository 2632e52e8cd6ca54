/* The symbols that a paper uses for the names of keys, columns and quantities. */
#ifndef SP_TYPESET_SYMBOLS_H
#define SP_TYPESET_SYMBOLS_H

/* LaTeX that needs no package, or NULL for what is best called by its name. */
const char *sp_symbol_of_column(const char *name);
/* The fields too, which a convergence study compares. A user's key may share a field's name. */
const char *sp_symbol_of_mode(const char *name);
const char *sp_symbol_of_quantity(const char *name);

#endif
