; The one copy of the recipes that several families share.

%define OWNS_RECIPES
%include "lib/steps/probe.inc"
