/* Runs one of TestU01's tests, and reports what it found. single.rs declares this interface. The
   fast engine gets its classes this way, and is tested and timed against it. */

#include <stdint.h>
#include <string.h>

#include <scomp.h>
#include <sknuth.h>
#include <smarsa.h>
#include <snpair.h>
#include <sspectral.h>
#include <sstring.h>
#include <svaria.h>
#include <swalk.h>
#include <swrite.h>

#include "shim.h"

/* The parameters are those of rsarng_fast::Test. */
struct request {
    const char *family;
    long N, n, t, classes_of_maxima;
    int r, s;
    void *report;
    void (*score)(void *report, double statistic, double p);
    void (*count)(void *report, long count);
    void (*distance)(void *report, double distance);
    void (*classes)(void *report, long first, long last, const long *homes, const double *expected);
};

/* A place for every kind of result. They outlive a jump out of the test. */
struct work {
    const struct request *request;
    long *unused;
    sres_Basic *basic;
    sres_Chi2 *chi;
    sres_Poisson *poisson;
    sknuth_Res1 *maximum;
    sknuth_Res2 *collision;
    smarsa_Res *over;
    smarsa_Res2 *gcd;
    snpair_Res *pairs;
    scomp_Res *linear;
    sspectral_Res *fourier;
    sstring_Res *hamming;
    sstring_Res2 *head;
    sstring_Res3 *runs;
    swalk_Res *walk;
};

/* The batteries take the statistic of one replication, or `several` of more. */
static void score(const struct request *q, const double *statistics, const double *p, int several)
{
    int which = q->N == 1 ? gofw_Mean : several;
    q->score(q->report, statistics[which], p[which]);
}

static void basic(const struct request *q, const sres_Basic *result, int several)
{
    score(q, result->sVal2, result->pVal2, several);
}

static void fit(const struct request *q, const sres_Basic *result)
{
    q->score(q->report, result->sVal2[gofw_AD], result->pVal2[gofw_AD]);
}

static void poisson(const struct request *q, const sres_Poisson *result)
{
    q->score(q->report, result->sVal2, result->pVal2);
}

static void counts(const struct request *q, const sres_Chi2 *classes, const long *counts)
{
    for (long i = classes->jmin; counts && i <= classes->jmax; i++)
        q->count(q->report, counts[i]);
}

static void chi(const struct request *q, const sres_Chi2 *result)
{
    score(q, result->sVal2, result->pVal2, gofw_Sum);
    counts(q, result, result->Count);
}

static void close_pairs(const struct request *q, const snpair_Res *result)
{
    static const int order[] = {snpair_NP,   snpair_mNP,    snpair_mNP1,
                                snpair_mNP2, snpair_NJumps, snpair_mNP2S};
    for (size_t i = 0; i < sizeof order / sizeof *order; i++)
        q->score(q->report, result->sVal[order[i]], result->pVal[order[i]]);
    for (int i = 1; i <= result->NumClose; i++)
        q->distance(q->report, result->CloseDist[i]);
}

static void run(unif01_Gen *g, const void *argument)
{
    const struct work *w = argument;
    const struct request *q = w->request;
    const long N = q->N, n = q->n, t = q->t, d = 1L << q->s;
    const int r = q->r, s = q->s;

/* The family's call, and then the reading of its results. */
#define FAMILY(name, call, ...)                                                                    \
    if (strcmp(q->family, #name) == 0) {                                                           \
        call;                                                                                      \
        __VA_ARGS__;                                                                               \
    }
    FAMILY(AppearanceSpacings, svaria_AppearanceSpacings(g, w->basic, N, t, n, r, s, 15),
           basic(q, w->basic, gofw_Sum))
    FAMILY(AutoCor, sstring_AutoCor(g, w->basic, N, n, r, s, t), basic(q, w->basic, gofw_Sum))
    FAMILY(BirthdaySpacings, smarsa_BirthdaySpacings(g, w->poisson, N, n, r, d, t, 1),
           poisson(q, w->poisson))
    FAMILY(ClosePairs, snpair_ClosePairs(g, w->pairs, N, n, r, t, 0, 30), close_pairs(q, w->pairs))
    FAMILY(ClosePairsBitMatch, snpair_ClosePairsBitMatch(g, w->pairs, N, n, r, t),
           q->score(q->report, w->pairs->sVal[snpair_BM], w->pairs->pVal[snpair_BM]))
    FAMILY(Collision, sknuth_Collision(g, w->collision, N, n, r, d, t),
           poisson(q, w->collision->Pois))
    FAMILY(CollisionOver, smarsa_CollisionOver(g, w->over, N, n, r, d, t),
           poisson(q, w->over->Pois))
    FAMILY(CollisionPermut, sknuth_CollisionPermut(g, w->collision, N, n, r, t),
           poisson(q, w->collision->Pois))
    FAMILY(CouponCollector, sknuth_CouponCollector(g, w->chi, N, n, r, d), chi(q, w->chi))
    FAMILY(Fourier3, sspectral_Fourier3(g, w->fourier, n, t, r, s), fit(q, w->fourier->Bas))
    FAMILY(Gap, sknuth_Gap(g, w->chi, N, n, r, 0.0, 1.0 / d), chi(q, w->chi))
    FAMILY(Gcd, smarsa_GCD(g, w->gcd, N, n, r, s), chi(q, w->gcd->GCD))
    FAMILY(HammingCorr, sstring_HammingCorr(g, w->hamming, N, n, r, s, t),
           basic(q, w->hamming->Bas, gofw_Sum))
    FAMILY(HammingIndep, sstring_HammingIndep(g, w->hamming, N, n, r, s, t, 0),
           basic(q, w->hamming->Bas, gofw_Sum))
    FAMILY(HammingWeight2, sstring_HammingWeight2(g, w->basic, N, n, r, s, t),
           basic(q, w->basic, gofw_Sum))
    FAMILY(LempelZiv, scomp_LempelZiv(g, w->basic, N, t, r, s), basic(q, w->basic, gofw_Sum))
    FAMILY(LinearComp, scomp_LinearComp(g, w->linear, N, n, r, s),
           basic(q, w->linear->JumpNum, gofw_Sum), chi(q, w->linear->JumpSize))
    FAMILY(LongestHeadRun, sstring_LongestHeadRun(g, w->head, N, n, r, s, t), chi(q, w->head->Chi),
           q->score(q->report, w->head->Disc->sVal2, w->head->Disc->pVal2))
    FAMILY(MatrixRank, smarsa_MatrixRank(g, w->chi, N, n, r, s, t, t), chi(q, w->chi))
    FAMILY(MaxOft, sknuth_MaxOft(g, w->maximum, N, n, r, q->classes_of_maxima, t),
           chi(q, w->maximum->Chi), basic(q, w->maximum->Bas, gofw_AD))
    FAMILY(PeriodsInStrings, sstring_PeriodsInStrings(g, w->chi, N, n, r, s), chi(q, w->chi))
    FAMILY(Permutation, sknuth_Permutation(g, w->chi, N, n, r, t), chi(q, w->chi))
    FAMILY(RandomWalk1, swalk_RandomWalk1(g, w->walk, N, n, r, s, t, t), chi(q, *w->walk->H),
           chi(q, *w->walk->M), chi(q, *w->walk->J), chi(q, *w->walk->R), chi(q, *w->walk->C))
    FAMILY(Run, sknuth_Run(g, w->chi, N, n, r, t), chi(q, w->chi))
    FAMILY(RunOfBits, sstring_Run(g, w->runs, N, n, r, s),
           score(q, w->runs->NRuns->sVal2, w->runs->NRuns->pVal2, gofw_Sum),
           counts(q, w->runs->NRuns, w->runs->Count0), counts(q, w->runs->NRuns, w->runs->Count1),
           basic(q, w->runs->NBits, gofw_Sum))
    FAMILY(SampleCorr, svaria_SampleCorr(g, w->basic, N, n, r, t), basic(q, w->basic, gofw_Sum))
    FAMILY(SampleMean, svaria_SampleMean(g, w->basic, n, t, r), fit(q, w->basic))
    FAMILY(SampleProd, svaria_SampleProd(g, w->basic, N, n, r, t), basic(q, w->basic, gofw_AD))
    FAMILY(Savir2, smarsa_Savir2(g, w->chi, N, n, r, d, t), chi(q, w->chi))
    FAMILY(SerialOver, smarsa_SerialOver(g, w->basic, N, n, r, d, t), basic(q, w->basic, gofw_Sum))
    FAMILY(SimpPoker, sknuth_SimpPoker(g, w->chi, N, n, r, d, t), chi(q, w->chi))
    FAMILY(SumCollector, svaria_SumCollector(g, w->chi, N, n, r, t), chi(q, w->chi))
    FAMILY(WeightDistrib, svaria_WeightDistrib(g, w->chi, N, n, r, t, 0.0, 1.0 / d), chi(q, w->chi))

    const struct reader *reader = g->state;
    *w->unused = (reader->end - reader->next) / (long)sizeof(uint32_t);
}

/* Returns the words of the source's last block that are unused, or -1 if the source ended. */
long single_run(const struct source *source, const struct request *q)
{
    long unused = -1;
    const struct work w = {
        q, &unused, sres_CreateBasic(), sres_CreateChi2(), sres_CreatePoisson(),
        sknuth_CreateRes1(), sknuth_CreateRes2(), smarsa_CreateRes(), smarsa_CreateRes2(),
        snpair_CreateRes(), scomp_CreateRes(), sspectral_CreateRes(), sstring_CreateRes(),
        sstring_CreateRes2(), sstring_CreateRes3(), swalk_CreateRes(),
    };
    const lebool talks = swrite_Basic;
    swrite_Basic = FALSE;
    shim_with_generator(source, "", run, &w);
    swrite_Basic = talks;

    const sres_Chi2 *tables[] = {w.chi,      w.gcd->GCD, w.head->Chi, w.runs->NRuns, *w.walk->H,
                                 *w.walk->M, *w.walk->J, *w.walk->R,  *w.walk->C};
    for (size_t i = 0; i < sizeof tables / sizeof *tables; i++) {
        const sres_Chi2 *c = tables[i];
        if (c->NbExp)
            q->classes(q->report, c->jmin, c->jmax, c->Loc, c->NbExp);
    }

    sres_DeleteBasic(w.basic);
    sres_DeleteChi2(w.chi);
    sres_DeletePoisson(w.poisson);
    sknuth_DeleteRes1(w.maximum);
    sknuth_DeleteRes2(w.collision);
    smarsa_DeleteRes(w.over);
    smarsa_DeleteRes2(w.gcd);
    snpair_DeleteRes(w.pairs);
    scomp_DeleteRes(w.linear);
    sspectral_DeleteRes(w.fourier);
    sstring_DeleteRes(w.hamming);
    sstring_DeleteRes2(w.head);
    sstring_DeleteRes3(w.runs);
    swalk_DeleteRes(w.walk);
    return unused;
}
