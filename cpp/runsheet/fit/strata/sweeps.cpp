// Orthogonal factors by sweeps of means (Wilkinson 1970; Tjur 1984). The terms' partitions and all that link them
// split the runs' space into orthogonal pieces, one a partition. Sweeping from coarse to fine takes out each piece.
#include <algorithm>

#include "runsheet/core/text.hpp"
#include "runsheet/fit/strata/decomposition.hpp"

namespace runsheet {
namespace {

/// The work grows with the square of this.
constexpr std::size_t most_pieces = 150;

class SweepRoute : public Decomposition {
 public:
  SweepRoute(const TreatmentStructure& structure, const BlockSpaces& strata) : structure_(structure), strata_(strata) {}

  bool applies() { return find_pieces() && assign_pieces(); }

  TermShares shares(const std::vector<double>& y, SumsOfSquares kind) const override {
    if (kind == SumsOfSquares::type3 && structure_.term_count() > 1) return general().shares(y, kind);
    TermShares result(strata_.units() + 1, std::vector<TermShare>(structure_.term_count()));
    std::vector<double> left = y;
    for (const Piece& piece : pieces_) {
      std::vector<double> effects = left;
      sweep_out(piece.runs, {}, left);
      if (piece.term < 0 || piece.df == 0) continue;
      for (std::size_t run = 0; run < left.size(); ++run) effects[run] -= left[run];
      result[piece.stratum][piece.term].df += piece.df;
      result[piece.stratum][piece.term].ss += sum_of_squares(effects);
    }
    return result;
  }

  std::vector<int> term_df(int stratum) const override {
    std::vector<int> df(structure_.term_count());
    for (const Piece& piece : pieces_) {
      if (piece.term >= 0 && piece.stratum == stratum) df[piece.term] += piece.df;
    }
    return df;
  }

  std::vector<double> residuals(int /*stratum*/, std::vector<double> values) const override {
    for (const Partition& cells : term_cells_) sweep_out(cells, {}, values);
    return values;
  }

  std::vector<double> leverages() const override {
    // By inclusion and exclusion, the projector on all pieces is a sum of the partitions' averaging matrices.
    std::vector<int> times(pieces_.size(), 1);
    std::vector<double> result(structure_.frame().runs());
    for (int i = static_cast<int>(pieces_.size()) - 1; i >= 0; --i) {
      for (const int coarser : pieces_[i].coarser) times[coarser] -= times[i];
      const std::vector<int> sizes = class_sizes(pieces_[i].runs);
      for (std::size_t run = 0; run < result.size(); ++run)
        result[run] += 1.0 * times[i] / sizes[pieces_[i].runs.of[run]];
    }
    return result;
  }

  UnscaledEstimates estimate(std::span<const LinearFunction> functions, const std::vector<double>& y,
                             const std::vector<double>& mean) const override {
    return general().estimate(functions, y, mean);
  }

  std::optional<UnscaledApart> estimate_apart(std::span<const LinearFunction> functions, const std::vector<double>& y,
                                              const std::vector<double>& mean) const override {
    return general().estimate_apart(functions, y, mean);
  }

  std::vector<int> entangled_terms(int term) const override { return general().entangled_terms(term); }

 private:
  struct Piece {
    Partition runs;
    std::vector<int> coarser;
    int df = 0;
    int stratum = 0;
    int term = -1;
  };

  /// Equally weighted means of unequal cells are not sweeps, so they are left to least squares.
  const Decomposition& general() const {
    if (!general_) general_ = by_equations(structure_, strata_);
    return *general_;
  }

  bool find_pieces() {
    const Frame& frame = structure_.frame();
    if (!frame.weights.empty() || std::ranges::any_of(frame.variables, &Variable::numeric)) return false;
    if (frame.terms.size() > most_pieces) return false;
    std::vector<Partition> all{whole(frame.runs())};
    const auto add = [&](const Partition& runs) {
      if (!has(all, runs)) all.push_back(runs);
    };
    for (const Grouping& block : frame.blocks) add(block.runs);
    for (int term = 0; term < structure_.term_count(); ++term) {
      const bool has_parts = structure_.first_part(term) < structure_.first_part(term + 1);
      add(term_cells_.emplace_back(has_parts ? cells_of(frame, frame.terms[term].variables) : all[0]));
    }
    const std::size_t given = all.size();
    for (std::size_t i = 2; i < all.size(); ++i) {
      for (std::size_t j = 1; j < i; ++j) {
        // Links of orthogonal partitions are orthogonal too.
        if (all.size() > most_pieces || (i < given && !is_orthogonal(all[i], all[j]))) return false;
        if (!is_nested(all[i], all[j]) && !is_nested(all[j], all[i])) add(link(all[i], all[j]));
      }
    }
    std::ranges::stable_sort(all, {}, &Partition::classes);
    for (Partition& runs : all) pieces_.push_back({std::move(runs)});
    return true;
  }

  /// Fails when two terms share a piece and neither contains the other, for then their order matters.
  bool assign_pieces() {
    const std::vector<Grouping>& blocks = structure_.frame().blocks;
    for (int i = 1; i < pieces_.size(); ++i) {
      Piece& piece = pieces_[i];
      piece.df = piece.runs.classes - 1;
      for (int j = 0; j < i; ++j) {
        if (!is_nested(piece.runs, pieces_[j].runs)) continue;
        piece.coarser.push_back(j);
        piece.df -= pieces_[j].df;
      }
      while (piece.stratum < blocks.size() && !is_nested(blocks[piece.stratum].runs, piece.runs)) ++piece.stratum;
      for (int term = 0; term < structure_.term_count() && piece.df > 0; ++term) {
        if (!is_nested(term_cells_[term], piece.runs)) continue;
        if (piece.term < 0) {
          piece.term = term;
        } else if (!structure_.contains(term, piece.term)) {
          return false;
        }
      }
    }
    return true;
  }

  const TreatmentStructure& structure_;
  const BlockSpaces& strata_;
  std::vector<Partition> term_cells_;
  std::vector<Piece> pieces_;  ///< From coarse to fine; the first is the mean.
  mutable std::unique_ptr<Decomposition> general_;
};

}  // namespace

std::unique_ptr<Decomposition> by_sweeps(const TreatmentStructure& structure, const BlockSpaces& strata) {
  auto route = std::make_unique<SweepRoute>(structure, strata);
  if (!route->applies()) return nullptr;
  return route;
}

}  // namespace runsheet
