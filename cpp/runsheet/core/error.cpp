#include "runsheet/core/error.hpp"

#include "runsheet/core/english.hpp"

namespace runsheet {

Error::Error(Message message) : std::runtime_error(in_english(message)), message_(std::move(message)) {}

}  // namespace runsheet
