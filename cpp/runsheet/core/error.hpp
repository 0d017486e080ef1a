#pragma once

#include <stdexcept>

namespace runsheet {

/// A refusal. Its message is one line for the user, and gives the place, the cause and the cure.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace runsheet
