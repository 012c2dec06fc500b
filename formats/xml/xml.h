/* XML as a stream of elements, through libxml2. The library is loaded when a file needs it, since
 * linking it would triple the time that every command takes to start. A document type declaration
 * is refused, so there are no entities to expand and nothing to fetch. */
#ifndef NDT_FORMATS_XML_H
#define NDT_FORMATS_XML_H

#include "formats/input/scanner.h"

/* It lasts until the call that is given it returns. */
typedef struct ndt_xml_tag {
    const char *name; /* without a prefix */
    const unsigned char **attributes;
    int attribute_count;
} ndt_xml_tag;

/* The value of an attribute, or an empty text. */
ndt_text ndt_xml_attribute(const ndt_xml_tag *tag, const char *name);

typedef struct ndt_xml_handler {
    void (*start)(void *data, const ndt_xml_tag *tag);
    void (*end)(void *data, ndt_text text); /* since the latest tag, without white space around */
    void *data;
} ndt_xml_handler;

/* Reads the rest of the scanner's text, up to the first problem that it or the handler notes there.
 * During each call the scanner is at the tag. */
void ndt_xml_read(ndt_scanner *scanner, ndt_xml_handler handler);

#endif
