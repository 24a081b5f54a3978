# Stands in for Buildroot: it runs the commands of the recipe RECIPE on a copy of the checkout in BUILD.
TARGET_CXXFLAGS = -D_LARGEFILE_SOURCE -D_LARGEFILE64_SOURCE -D_FILE_OFFSET_BITS=64 -O3
TARGET_LDFLAGS = -Wl,-O1,--as-needed,--strip-all

include $(RECIPE)

$(BUILD)/.stamp:
	$(VERDIGRIS_BUILD_CMDS)
	$(VERDIGRIS_INSTALL_TARGET_CMDS)
