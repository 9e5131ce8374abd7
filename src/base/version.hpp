#pragma once

// The build reads the version from here.
#define OFFSIDE_VERSION "0.1.0"
