#include "slurm/site.h"

#include <stdlib.h>

#include "base/encoding.h"
#include "disk/files.h"

static sp_status read_site(const char *path, sp_document *document, sp_node **root, sp_error *error)
{
    sp_bytes bytes;
    if (sp_file_read(path, &bytes, error) != SP_OK)
        return error->status = SP_BAD_INPUT;
    char *text = NULL;
    bool guessed = false;
    sp_status status = sp_encoding_decode(bytes.data, bytes.size, path, &text, &guessed, error);
    if (status == SP_OK)
        status = sp_document_parse(document, text, path, 1, root, error);
    free(text);
    free(bytes.data);
    return status;
}

sp_status sp_site_read(const char *path, sp_document *document, const sp_node **settings,
                       sp_error *error)
{
    *settings = NULL;
    const char *configuration = getenv("XDG_CONFIG_HOME");
    const char *home = getenv("HOME");
    const sp_path usual = configuration && *configuration
                              ? sp_path_of("%s/scriplus/site.yaml", configuration)
                              : sp_path_of("%s/.config/scriplus/site.yaml", home ? home : "");
    if (!path)
        path = getenv("SCRIPLUS_SITE");
    if ((!path || !*path) && !sp_path_exists(path = usual.text))
        return SP_OK;
    sp_node *root = NULL;
    SP_TRY(read_site(path, document, &root, error));
    if (!root || root->kind == SP_NODE_EMPTY)
        return SP_OK;
    if (root->kind != SP_NODE_MAP)
        return sp_node_fail(root, error, "a site file has lines like 'partition: long'");
    *settings = root;
    return SP_OK;
}
