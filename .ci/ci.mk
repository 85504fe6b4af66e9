# `make -j2 ci-checks [DATA=folder]` is all that .ci/run does after `make test`. The checks share one
# run of make, so nothing is built twice and no core idles. Each says when it has passed.

DATA_CHECKS += check-cli check-grid-data check-meshes
CI_CHECKS = $(filter-out $(if $(DATA),,$(DATA_CHECKS)),$(FULL_CHECKS)) \
    check-install size compile-cost portability lint
CI_START := $(shell date +%s)
passed-compile-cost: ROUNDS = 1

.PHONY: ci-checks $(CI_CHECKS:%=passed-%)

ci-checks: $(CI_CHECKS:%=passed-%)
	$(if $(DATA),,@echo "== no data folder, so these were skipped: $(DATA_CHECKS)")

$(CI_CHECKS:%=passed-%): passed-%: %
	@echo "== $* passed after $$(($$(date +%s) - $(CI_START))) s"
