#ifndef TESTS_FOREIGN_REDIRECT_H
#define TESTS_FOREIGN_REDIRECT_H

/* Discards what the test writes to standard error. */
void cr_redirect_stderr(void);

#endif
