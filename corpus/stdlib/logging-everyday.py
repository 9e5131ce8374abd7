import logging
import sys

logging.basicConfig(stream=sys.stdout, level=logging.INFO,
                    format="%(levelname)-7s %(name)s %(funcName)s:%(lineno)d %(message)s")
log = logging.getLogger("shop.till")


def sell(count):
    log.debug("hidden")
    log.info("sold %d", count)


sell(3)
logging.getLogger("shop").setLevel(logging.ERROR)
sell(4)
logging.warning("from the root")
print(log, log.parent)
