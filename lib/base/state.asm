; The one copy of the variables that all widths and C share.

%define OWNS_SHARED
%include "lib/base/public.inc"
