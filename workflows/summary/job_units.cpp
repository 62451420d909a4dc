#include "workflows/summary/job_units.h"

namespace cradle {

void rethrow_in_units(Units units) {
  try {
    throw;
  } catch (const Question& error) {
    throw Question(error.diagnostic().in(units));
  } catch (const Conflict& error) {
    throw Conflict(error.diagnostic().in(units));
  } catch (const NotFound& error) {
    throw NotFound(error.diagnostic().in(units));
  } catch (const NotVerified& error) {
    throw NotVerified(error.diagnostic().in(units));
  } catch (const InputError& error) {
    throw InputError(error.diagnostic().in(units));
  }
}

}  // namespace cradle
