/* A case's steps as a listing: addresses, bytes, and a definition of every name in it. */
#ifndef LISTING_H
#define LISTING_H

#include "base/catalog.h"

void listing_print(const struct catalog_case *one);

#endif
