/* The prover's facts against brute force: every outcome that real values give lies on some path. */
#include "support/unit.h"

#include "base/random.h"
#include "spec/facts.h"

enum { SYMBOLS = 3, QUESTIONS = 6, REACH = 4, SIDE = 2 * REACH + 1, TRIALS = 300 };

/* Is the sum of the factors times the symbols at most the bound? */
typedef struct {
    double factors[SYMBOLS];
    double bound;
} question;

static unsigned answer_concretely(const question *questions, unsigned point)
{
    unsigned answers = 0;
    for (unsigned i = 0; i < QUESTIONS; i++) {
        double sum = 0;
        for (unsigned j = 0, rest = point; j < SYMBOLS; j++, rest /= SIDE) {
            sum += questions[i].factors[j] * ((double)(rest % SIDE) - REACH);
        }
        answers |= (unsigned)(sum <= questions[i].bound) << i;
    }
    return answers;
}

static unsigned answer_on_path(bl_facts *facts, const question *questions)
{
    unsigned answers = 0;
    for (unsigned i = 0; i < QUESTIONS; i++) {
        bl_linear sum = bl_linear_constant(0);
        for (size_t j = 0; j < SYMBOLS; j++) {
            const bl_linear before = sum;
            const bl_linear symbol = bl_facts_symbol(facts, &(bl_symbol_key){.stamp = j},
                                                     (bl_extent){-REACH, REACH, true, false});
            assert_true(
                bl_facts_add_exactly(facts, &before, questions[i].factors[j], &symbol, &sum));
        }
        const bl_linear bound = bl_linear_constant(questions[i].bound);
        answers |= (unsigned)bl_facts_at_most(facts, &sum, &bound) << i;
    }
    return answers;
}

static void draw_questions(bl_random *random, question *questions)
{
    for (unsigned i = 0; i < QUESTIONS; i++) {
        for (unsigned j = 0; j < SYMBOLS; j++) {
            questions[i].factors[j] = (double)bl_random_below(random, 5) - 2;
        }
        questions[i].bound = ((double)bl_random_below(random, 21) - 10) / 2;
    }
}

UNIT_TEST(paths_cover_every_real_outcome_and_prune_others)
{
    bl_facts *facts = test_calloc(1, sizeof *facts);
    bl_random random = bl_random_stream(1, 0);
    unsigned paths = 0;
    for (unsigned trial = 0; trial < TRIALS; trial++) {
        question questions[QUESTIONS];
        bool reached[1 << QUESTIONS] = {false};
        draw_questions(&random, questions);
        bl_facts_first_path(facts);
        do {
            reached[answer_on_path(facts, questions)] = true;
            paths++;
        } while (bl_facts_next_path(facts));
        for (unsigned point = 0; point < SIDE * SIDE * SIDE; point++) {
            assert_true(reached[answer_concretely(questions, point)]);
        }
    }
    assert_true(paths < TRIALS << QUESTIONS);
    test_free(facts);
}

UNIT_TEST(a_sum_that_a_double_could_round_is_not_linear)
{
    bl_facts *facts = test_calloc(1, sizeof *facts);
    const bl_linear count =
        bl_facts_symbol(facts, &(bl_symbol_key){.stamp = 1}, (bl_extent){0, 1e15, true, false});
    const bl_linear level =
        bl_facts_symbol(facts, &(bl_symbol_key){.stamp = 2}, (bl_extent){0, 1, false, false});
    bl_linear sum;
    assert_true(bl_facts_add_exactly(facts, &count, 7, &count, &sum));
    assert_false(bl_facts_add_exactly(facts, &count, 9, &count, &sum));
    assert_false(bl_facts_add_exactly(facts, &count, 1, &level, &sum));
    test_free(facts);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(paths_cover_every_real_outcome_and_prune_others),
        cmocka_unit_test(a_sum_that_a_double_could_round_is_not_linear),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
