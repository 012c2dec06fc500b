#include "formats/xml/xml.h"

#include "formats/json/json.h"

#include <dlfcn.h>
#include <libxml/parser.h>

#if defined(__APPLE__)
#define LIBRARY "libxml2.dylib"
#elif LIBXML_VERSION >= 21400
#define LIBRARY "libxml2.so.16"
#else
#define LIBRARY "libxml2.so.2"
#endif

enum {
    CHUNK_SIZE = 1 << 16,
};

typedef struct library {
    __typeof__(xmlInitParser) *initialise;
    __typeof__(xmlCreatePushParserCtxt) *create;
    __typeof__(xmlCtxtUseOptions) *use_options;
    __typeof__(xmlParseChunk) *parse;
    __typeof__(xmlStopParser) *stop;
    __typeof__(xmlByteConsumed) *consumed;
    __typeof__(xmlCtxtGetLastError) *last_error;
    __typeof__(xmlFreeParserCtxt) *destroy;
} library;

typedef struct reading {
    library xml;
    xmlParserCtxtPtr parser;
    ndt_scanner *scanner;
    ndt_text document;
    ndt_xml_handler handler;
    NDT_ARRAY(char) text;
} reading;

/* ISO C has no cast from a pointer to data to one to a function. */
static bool find(void *handle, const char *name, void *function) {
    void *address = dlsym(handle, name);
    memcpy(function, (const void *)&address, sizeof address);
    return address != NULL;
}

/* The library has state of its own, and so it stays loaded. */
static bool load(library *xml) {
    void *handle = dlopen(LIBRARY, RTLD_LAZY | RTLD_LOCAL);
    return handle && find(handle, "xmlInitParser", (void *)&xml->initialise) &&
           find(handle, "xmlCreatePushParserCtxt", (void *)&xml->create) &&
           find(handle, "xmlCtxtUseOptions", (void *)&xml->use_options) &&
           find(handle, "xmlParseChunk", (void *)&xml->parse) &&
           find(handle, "xmlStopParser", (void *)&xml->stop) &&
           find(handle, "xmlByteConsumed", (void *)&xml->consumed) &&
           find(handle, "xmlCtxtGetLastError", (void *)&xml->last_error) &&
           find(handle, "xmlFreeParserCtxt", (void *)&xml->destroy);
}

/* Each attribute is five strings: its name, prefix and namespace, and the two ends of its value. */
ndt_text ndt_xml_attribute(const ndt_xml_tag *tag, const char *name) {
    for (size_t i = 0; i < (size_t)tag->attribute_count; i++) {
        const unsigned char **parts = tag->attributes + 5 * i;
        if (strcmp((const char *)parts[0], name) == 0) {
            return (ndt_text){(const char *)parts[3], (size_t)(parts[4] - parts[3])};
        }
    }
    return (ndt_text){0};
}

/* Moves the scanner to where the parser is. False after a problem. */
static bool catch_up(reading *self) {
    if (ndt_scanner_ok(self->scanner)) {
        long offset = self->xml.consumed(self->parser);
        self->scanner->at =
            self->document.bytes + NDT_MIN((size_t)NDT_MAX(offset, 0), self->document.size);
    }
    return ndt_scanner_ok(self->scanner);
}

static void on_start(void *data, const xmlChar *name, const xmlChar *prefix, const xmlChar *uri,
                     int namespace_count, const xmlChar **namespaces, int attribute_count,
                     int defaulted_count, const xmlChar **attributes) {
    (void)prefix, (void)uri, (void)namespace_count, (void)namespaces, (void)defaulted_count;
    reading *self = data;
    self->text.count = 0;
    if (catch_up(self)) {
        self->handler.start(self->handler.data,
                            &(ndt_xml_tag){(const char *)name, attributes, attribute_count});
    }
}

static void on_end(void *data, const xmlChar *name, const xmlChar *prefix, const xmlChar *uri) {
    (void)name, (void)prefix, (void)uri;
    reading *self = data;
    ndt_text text = {self->text.items, self->text.count};
    while (text.size > 0 && ndt_json_is_space(text.bytes[text.size - 1])) {
        text.size--;
    }
    while (text.size > 0 && ndt_json_is_space(text.bytes[0])) {
        text = (ndt_text){text.bytes + 1, text.size - 1};
    }
    self->text.count = 0;
    if (catch_up(self)) {
        self->handler.end(self->handler.data, text);
    }
}

static void on_text(void *data, const xmlChar *bytes, int size) {
    reading *self = data;
    ndt_scanner_try(self->scanner,
                    NDT_APPEND(self->scanner->arena, &self->text, bytes, (size_t)size));
}

static void on_doctype(void *data, const xmlChar *name, const xmlChar *id, const xmlChar *system) {
    (void)name, (void)id, (void)system;
    reading *self = data;
    catch_up(self);
    ndt_scanner_fail(self->scanner, NDT_UNSUPPORTED, self->scanner->at,
                     "XML with a document type declaration is not read");
    self->xml.stop(self->parser);
}

static void parse(reading *self) {
    self->xml.use_options(self->parser, XML_PARSE_NONET | XML_PARSE_NOERROR | XML_PARSE_NOWARNING |
                                            XML_PARSE_IGNORE_ENC);
    for (size_t done = 0; done < self->document.size && ndt_scanner_ok(self->scanner);) {
        size_t size = NDT_MIN(self->document.size - done, CHUNK_SIZE);
        self->xml.parse(self->parser, self->document.bytes + done, (int)size,
                        done + size == self->document.size);
        done += size;
        if (!self->parser->wellFormed && catch_up(self)) {
            const xmlError *error = self->xml.last_error(self->parser);
            const char *cause = error && error->message ? error->message : "";
            NDT_REJECT(self->scanner, self->scanner->at, "the XML is malformed: %.*s",
                       (int)strcspn(cause, "\n"), cause);
        }
    }
}

void ndt_xml_read(ndt_scanner *scanner, ndt_xml_handler handler) {
    reading self = {.scanner = scanner, .document = ndt_scanner_rest(scanner), .handler = handler};
    if (!load(&self.xml)) {
        ndt_scanner_fail(scanner, NDT_UNSUPPORTED, scanner->at,
                         "reading XML needs " LIBRARY ", which could not be loaded");
        return;
    }
    xmlSAXHandler events = {.initialized = XML_SAX2_MAGIC,
                            .internalSubset = on_doctype,
                            .startElementNs = on_start,
                            .endElementNs = on_end,
                            .characters = on_text};
    self.xml.initialise();
    self.parser = ndt_scanner_got(scanner, self.xml.create(&events, &self, NULL, 0, NULL));
    if (self.parser) {
        parse(&self);
        self.xml.destroy(self.parser);
    }
}
