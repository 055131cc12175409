// The genes of a GTF or GFF3 text, which has some forty other lines for each.
#pragma once
#include <cstdint>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

namespace motifsmith {
/// A gene is a line whose type ends in "gene". In GTF, a gene_id that has no such line spans its
/// other lines. In GFF3, transcripts and CDSs stand for genes only if there is no such line at all.
class GeneCollector {
public:
    /// Takes whole lines. Returns false at one that is not GTF or GFF3; line() is then its number.
    bool feed(std::string_view lines);
    std::int64_t line() const { return line_; }

    /// Three numbers a gene: its first and last base, 1-based, and 1 on the minus strand.
    std::vector<std::int64_t> extents() const;

    // Each of these gives a text for each gene, followed by LF.
    std::string contigs() const;
    std::string identifiers() const;
    /// The value of the first of the attributes that the gene has.
    std::string first_values(const std::vector<std::string>& keys) const;
    /// All the values of the attributes, each followed by a comma.
    std::string all_values(const std::vector<std::string>& keys) const;

    /// "contig TAB chromosome LF" for each whole chromosome that NCBI's GFF3 names.
    const std::string& chromosomes() const { return chromosomes_; }

private:
    struct Feature;
    struct Gene {
        std::string contig, identifier, attributes;
        std::int64_t first, last;
        bool reverse, has_own_line;
    };

    void add(const Feature& feature);
    void extend(const Feature& feature, std::string_view identifier, bool is_gene);

    std::vector<Gene> genes_;
    std::unordered_map<std::string, std::size_t> indices_;  // by contig, strand and identifier
    std::string key_, chromosomes_;
    std::int64_t line_ = 0;
    bool has_gene_line_ = false, in_sequences_ = false;
};
}  // namespace motifsmith
