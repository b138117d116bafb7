/* The named choices that options, jobs and results share. Each list of names is in the order of
 * its enum and ends with NULL. */
#ifndef SPT_BASE_CHOICES_H
#define SPT_BASE_CHOICES_H

typedef enum spt_truncation { SPT_CUT, SPT_FEJER } spt_truncation;

/* From the most trustworthy to the least. */
typedef enum spt_eta_kind { SPT_ETA_EXACT, SPT_ETA_GIVEN, SPT_ETA_ESTIMATED } spt_eta_kind;

/* Whether a piece or a hole wider than tol can have been missed, or is proved not to be. */
typedef enum spt_certainty { SPT_SAMPLED, SPT_PROVED } spt_certainty;

typedef enum spt_bound { SPT_LINEAR, SPT_QUADRATIC, SPT_NO_BOUND } spt_bound;

typedef enum spt_method { SPT_AUTO, SPT_QH, SPT_QH_RESTART, SPT_QR, SPT_SVD } spt_method;

extern const char *const spt_truncation_names[];
extern const char *const spt_eta_kind_names[];
extern const char *const spt_certainty_names[];
extern const char *const spt_bound_names[];
extern const char *const spt_method_names[];

#endif
