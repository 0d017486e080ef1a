#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "runsheet/model/model.hpp"
#include "runsheet/table/table.hpp"

namespace runsheet {

/// FNV-1a.
std::uint64_t hash_of(std::string_view bytes);

/// A digest of one student's results, with the scale and the row that the key's model has for them. It differs for
/// every student, and looks the same whatever was planted, or if nothing was.
std::string seal_of(const Table& table, const Model& key);

/// The model of the key: the one that the student was told, with the scale or the row set aside that gives this seal.
/// Refuses a seal that is not of these results.
Model unseal(const Table& table, const Model& told, const std::string& seal);

}  // namespace runsheet
