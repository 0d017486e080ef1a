#pragma once

#include "runsheet/core/message.hpp"
#include "runsheet/table/table.hpp"

namespace runsheet {

/// Advice for a response that looks like a count or a proportion, whose variance depends on its mean. Otherwise empty.
Message note_on_scale(const Column& response);

}  // namespace runsheet
