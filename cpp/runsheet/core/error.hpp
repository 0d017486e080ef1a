#pragma once

#include <stdexcept>

#include "runsheet/core/message.hpp"

namespace runsheet {

/// A refusal. Its message is one line for the user, and gives the place, the cause and the cure.
class Error : public std::runtime_error {
 public:
  explicit Error(Message message);

  const Message& message() const { return message_; }

 private:
  Message message_;
};

}  // namespace runsheet
