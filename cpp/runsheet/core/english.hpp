#pragma once

#include <string>

#include "runsheet/core/message.hpp"

namespace runsheet {

/// For C++ programs, which have no catalogue: the library's notes and refusals. The page and the command render
/// messages in web/language, and no room of the engine calls this.
std::string in_english(const Message& message);

}  // namespace runsheet
