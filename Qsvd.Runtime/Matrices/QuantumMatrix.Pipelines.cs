using Qsvd.Algorithms;
using Qsvd.Pipelines;

namespace Qsvd;

public abstract partial class QuantumMatrix
{
    internal Hamiltonian ExtendedHamiltonian => Hamiltonian.Of(ExtendedEntries, Superposition);

    /// <summary>The singular values above the cutoff and their vectors, by phase estimation of the extended matrix.</summary>
    /// <exception cref="LimitExceededException">The run is too large; <see cref="PlanSvd"/> still counts it.</exception>
    public SvdResult Svd(SpectralOptions? options = null) => SpectrumPipeline.Svd(ExtendedHamiltonian, options).Run();

    /// <summary>The circuit of one run of <see cref="Svd"/>, at any size.</summary>
    public Plan<SvdResult> PlanSvd(SpectralOptions? options = null) => SpectrumPipeline.Svd(ExtendedHamiltonian, options).Plan();

    /// <summary>
    /// What one run of <see cref="Svd"/> costs by each method, beside a classical estimate from a random submatrix. It works at
    /// any size.
    /// </summary>
    public MethodComparison CompareMethods(SpectralOptions? options = null) => new(ExtendedHamiltonian, options ?? new());
}

public abstract partial class QuantumMatrix<TRows, TColumns>
{
    /// <summary>Applies the nearest isometry U·V† to a ket of the domain.</summary>
    /// <exception cref="ArgumentException">The ket is orthogonal to V.</exception>
    public ProcrustesResult<TRows> Procrustes(Ket<TColumns> state, SpectralOptions? options = null) =>
        FilterPipeline.Procrustes<TRows>(ExtendedHamiltonian, Domain.Own(state), options).Run();

    /// <summary>The circuit of <see cref="Procrustes"/>, at any size.</summary>
    public Plan<ProcrustesResult<TRows>> PlanProcrustes(Ket<TColumns> state, SpectralOptions? options = null) =>
        FilterPipeline.Procrustes<TRows>(ExtendedHamiltonian, Domain.Own(state), options).Plan();

    /// <summary>Applies the pseudoinverse A⁺, without the singular values under the cutoff, to a ket of the codomain.</summary>
    /// <exception cref="ArgumentException">The ket is orthogonal to U.</exception>
    public PseudoinverseResult<TColumns> Pseudoinverse(Ket<TRows> state, SpectralOptions? options = null) =>
        FilterPipeline.Pseudoinverse<TColumns>(ExtendedHamiltonian, Codomain.Own(state), options).Run();

    /// <summary>The circuit of <see cref="Pseudoinverse"/>, at any size.</summary>
    public Plan<PseudoinverseResult<TColumns>> PlanPseudoinverse(Ket<TRows> state, SpectralOptions? options = null) =>
        FilterPipeline.Pseudoinverse<TColumns>(ExtendedHamiltonian, Codomain.Own(state), options).Plan();
}
