#include "support/check.h"

#include <stdlib.h>

#include "bench/launch.h"
#include "disk/crc32.h"
#include "results/results_check.h"
#include "schedule/execute.h"

enum { TRIALS = 200 };

/* HDF5 leaks an object header that fails its checksum. */
/* NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */
const char *__lsan_default_suppressions(void);
const char *__lsan_default_suppressions(void)
{
    return "leak:libhdf5";
}
/* NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */

static void refuse_warning(void *context, const char *message)
{
    (void)context;
    fail_msg("%s", message);
}

typedef struct {
    sp_path scratch;
    sp_folder folder;
    sp_run_id id;
} saved_campaign;

static int run_campaign(void **state)
{
    static const char text[] = "parameters: {points: 32, amplitude: 0.001, t_final: 0.03}";
    saved_campaign *saved = *state = calloc(1, sizeof *saved);
    sp_error error;
    sp_campaign campaign;
    assert_ok(sp_scratch_create(&saved->scratch, &error), error);
    const sp_path results = sp_path_of("%s/a.h5", saved->scratch.text);
    assert_ok(sp_folder_locate(results.text, &saved->folder, &error), error);
    assert_ok(sp_campaign_parse(text, strlen(text), "a", NULL, 0, &campaign, &error), error);
    const sp_request request = {{.campaign = &campaign, .source = "a"},
                                results.text,
                                .threads = 1,
                                .deadline = INFINITY,
                                .warnings = &(sp_warnings){refuse_warning, NULL}};
    assert_ok(sp_execute(&SP_TEAM_OF_ONE, &request, &(sp_ending){0}, &error), error);
    assert_ok(sp_params_resolve(&campaign.sweep[0].params, &error), error);
    saved->id = sp_params_identity(&campaign.sweep[0].params);
    sp_campaign_free(&campaign);
    return 0;
}

static int remove_campaign(void **state)
{
    saved_campaign *saved = *state;
    sp_scratch_remove(&saved->scratch);
    free(saved);
    return 0;
}

static void the_checksum_is_that_of_zlib_in_any_pieces(void **state)
{
    (void)state;
    assert_int_equal(sp_crc32(0, "123456789", 9), 0xcbf43926);
    unsigned char bytes[1001];
    uint32_t bytewise = 0;
    for (size_t i = 0; i < sizeof bytes; i++) {
        bytes[i] = (unsigned char)(i * i);
        bytewise = sp_crc32(bytewise, &bytes[i], 1);
    }
    assert_int_equal(sp_crc32(0, bytes, sizeof bytes), bytewise);
}

static sp_status read_table(sp_h5 *file, void *table, sp_error *error)
{
    (void)error;
    sp_h5_read_table(file, "table", NULL, table);
    return SP_OK;
}

static void a_table_keeps_numbers_words_and_gaps(void **state)
{
    const saved_campaign *saved = *state;
    const sp_cell cells[] = {{NAN, "scri"}, {0.1 + 0.2, NULL}, {NAN, NULL}};
    sp_table table = {0};
    for (size_t row = 0; row < SP_LENGTH(cells); row++) {
        sp_table_add_row(&table);
        sp_table_set_text(&table, "variant", "1.0");
        sp_table_set_number(&table, "observer", cells[row].number);
        if (cells[row].text)
            sp_table_set_text(&table, "observer", cells[row].text);
    }
    sp_bytes image;
    sp_error error;
    sp_h5 file = sp_h5_create_image("test", &image);
    sp_h5_write_table(&file, "table", &table);
    sp_table_free(&table);
    assert_ok(sp_h5_finish_image(&file, true, &image, &error), error);
    assert_ok(sp_folder_save(&saved->folder, "table", NULL, image, &error), error);
    free(image.data);
    assert_ok(sp_h5_read_sealed(sp_folder_path(&saved->folder, "table").text, "test", read_table,
                                &table, &error),
              error);
    assert_string_equal(table.columns[0].cells[2].text, "1.0");
    const sp_cell *observer = sp_table_find(&table, "observer")->cells;
    assert_string_equal(observer[0].text, "scri");
    assert_near(observer[1].number, cells[1].number, 0);
    assert_true(!observer[2].text && isnan(observer[2].number));
    sp_table_free(&table);
}

static sp_status read_arrays(sp_h5 *file, void *arrays, sp_error *error)
{
    (void)error;
    sp_h5_read_arrays(file, "arrays", arrays);
    return SP_OK;
}

static void arrays_keep_their_names_types_and_values(void **state)
{
    const saved_campaign *saved = *state;
    static const double largest[] = {1e300, 0x1p53, 2};
    sp_arrays arrays = {0}, read = {0};
    uint64_t seed = 3;
    for (int i = 0; i < 60; i++) {
        const size_t length = (size_t)exp(random_uniform(&seed, -1, 9.5));
        double *values = sp_arrays_add(&arrays, sp_path_of("a/b: %d", i).text, length);
        const sp_array_type type = arrays.items[i].type = i % 3;
        for (size_t k = 0; k < length; k++) {
            values[k] = largest[type] * random_uniform(&seed, type == SP_ARRAY_FLAG ? 0 : -1, 1);
            values[k] = floor(values[k]) + 0.0;
        }
    }
    sp_bytes image;
    sp_error error;
    sp_h5 file = sp_h5_create_image("test", &image);
    sp_h5_write_arrays(&file, "arrays", &arrays);
    assert_ok(sp_h5_finish_image(&file, true, &image, &error), error);
    assert_ok(sp_folder_save(&saved->folder, "arrays", NULL, image, &error), error);
    free(image.data);
    assert_ok(sp_h5_read_sealed(sp_folder_path(&saved->folder, "arrays").text, "test", read_arrays,
                                &read, &error),
              error);
    assert_int_equal(read.count, arrays.count);
    for (const sp_array *array = arrays.items; array < arrays.items + arrays.count; array++) {
        const sp_array *found = sp_arrays_find(&read, array->name);
        assert_true(found->type == array->type && found->length == array->length);
        assert_memory_equal(found->values, array->values, array->length * sizeof(double));
    }
    sp_arrays_free(&arrays);
    sp_arrays_free(&read);
}

/* Writes a copy with one bit flipped, or every fifth time cut short. */
static void write_damaged(sp_bytes whole, const char *path, int trial, uint64_t *seed)
{
    const size_t offset = (size_t)random_uniform(seed, 0, (double)whole.size);
    unsigned char *byte = (unsigned char *)whole.data + offset;
    sp_error error;
    *byte ^= 1U << trial % 8;
    assert_ok(sp_file_write(path, path, (sp_bytes){whole.data, trial % 5 ? whole.size : offset}, 0,
                            &error),
              error);
    *byte ^= 1U << trial % 8;
}

static void any_damage_to_a_run_file_is_found(void **state)
{
    const saved_campaign *saved = *state;
    const sp_path copy = sp_folder_path(&saved->folder, "copy");
    sp_error error;
    sp_bytes whole;
    const sp_saved_name name = sp_saved_name_of(&saved->folder, SP_SAVED_RUN, &saved->id);
    assert_ok(sp_file_read(sp_folder_path(&saved->folder, name.text).text, &whole, &error), error);
    uint64_t seed = 1;
    for (int trial = 0; trial < TRIALS; trial++) {
        write_damaged(whole, copy.text, trial, &seed);
        sp_run_header header;
        sp_record record;
        if (sp_run_file_peek(copy.text, &header, &error) == SP_OK)
            assert_string_equal(sp_params_identity(&header.params).hex, saved->id.hex);
        assert_int_equal(sp_run_file_load(copy.text, &header, &record, NULL, &error), SP_DAMAGED);
        assert_contains(error.message, copy.text);
    }
    free(whole.data);
}

/* False if the file is refused. */
static bool digest_results(const char *path, uint32_t *digest)
{
    sp_error error;
    sp_results_file file;
    sp_record record = {0};
    const bool read = sp_results_file_open(path, &file, &error) == SP_OK &&
                      sp_results_file_verify(&file, &error) == SP_OK &&
                      sp_results_file_index(&file, &error) == SP_OK &&
                      sp_results_file_record(&file, 0, &record, &error) == SP_OK;
    sp_results_file_close(&file);
    if (!read) {
        assert_int_equal(error.status, SP_DAMAGED);
        assert_contains(error.message, path);
        return false;
    }
    *digest = sp_crc32(0, &record.summary.final_mass, sizeof(double));
    *digest = sp_crc32(*digest, sp_params_identity(&record.params).hex, sizeof(sp_run_id));
    for (sp_frame_kind kind = 0; kind < SP_FRAME_COUNT; kind++)
        *digest = sp_crc32(*digest, record.frames[kind].data,
                           record.frames[kind].rows * sp_frame_describe(kind)->column_count *
                               sizeof(double));
    sp_record_free(&record);
    return true;
}

static void damage_to_a_results_file_never_gives_a_wrong_number(void **state)
{
    const saved_campaign *saved = *state;
    const sp_path copy = sp_folder_path(&saved->folder, "copy");
    sp_error error;
    sp_bytes whole;
    uint32_t expected = 0;
    assert_true(digest_results(saved->folder.results.text, &expected));
    assert_ok(sp_file_read(saved->folder.results.text, &whole, &error), error);
    uint64_t seed = 2;
    int refused = 0;
    for (int trial = 0; trial < TRIALS; trial++) {
        write_damaged(whole, copy.text, trial, &seed);
        uint32_t digest = expected;
        refused += !digest_results(copy.text, &digest);
        assert_int_equal(digest, expected);
    }
    assert_true(refused > TRIALS / 2); /* the rest hit space that is not in use */
    free(whole.data);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_checksum_is_that_of_zlib_in_any_pieces),
        cmocka_unit_test(a_table_keeps_numbers_words_and_gaps),
        cmocka_unit_test(arrays_keep_their_names_types_and_values),
        cmocka_unit_test(any_damage_to_a_run_file_is_found),
        cmocka_unit_test(damage_to_a_results_file_never_gives_a_wrong_number)};
    return cmocka_run_group_tests(tests, run_campaign, remove_campaign);
}
