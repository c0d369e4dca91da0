using System.CommandLine;

namespace Qsvd.Samples;

/// <summary>The command line. Exit codes: 0 done, 1 bad input or a failed check, 130 stopped by Ctrl-C.</summary>
internal static class Commands
{
    private const int Interrupted = 130;

    public static Task<int> RunAsync(
        string[] args, TextWriter output, TextWriter errors, bool isInteractive, CancellationToken cancellation = default)
    {
        var pictures =
            new Option<DirectoryInfo?>("--pictures") { Description = "Write the sample's pictures to this folder.", Recursive = true };
        var root =
            new RootCommand("With no command: the SVD of two ill-posed kernels, from C# through a circuit, beside MathNet's.") { pictures };
        Bind(root, (terminal, _) => KernelSpectra.Run(terminal));
        var file = new FileSvd();
        root.Add(Bind(file.Command, file.Run));
        root.Add(Bind(new("paper", "Each claim of the paper beside its measurement."), (terminal, _) => PaperClaims.Run(terminal)));
        root.Add(Bind(new("cost", "The cost of an SVD from N = 2^6 to 2^40."), (terminal, _) => CostAgainstSize.Run(terminal)));
        root.Add(Bind(new("compare", "The four methods beside the classical rival."), (terminal, _) => Comparison.Run(terminal)));
        root.Add(Bind(new("align", "Align two point clouds by Procrustes."), (terminal, _) => Alignment.Run(terminal)));
        root.Add(Bind(new("deblur", "Deblur a signal by the pseudoinverse of Shaw's kernel."), (terminal, _) => Deblurring.Run(terminal)));
        return root.Parse(args).InvokeAsync(new() { Output = output, Error = errors }, cancellation);

        Command Bind(Command command, Func<Terminal, ParseResult, bool> sample)
        {
            // On another thread, so that Ctrl-C is heard while the sample computes.
            command.SetAction((parsed, token) => Task.Run(
                () => Run(() => sample(new(output, errors, isInteractive, parsed.GetValue(pictures), token), parsed), errors),
                CancellationToken.None));
            return command;
        }
    }

    private static int Run(Func<bool> sample, TextWriter errors)
    {
        try
        {
            if (sample())
            {
                return 0;
            }

            errors.WriteLine("error: a check failed; see above.");
        }
        catch (OperationCanceledException)
        {
            errors.WriteLine("Stopped.");
            return Interrupted;
        }
        catch (Exception error) when (error is ArgumentException or LimitExceededException or MatrixFileException or IOException or UnauthorizedAccessException)
        {
            errors.WriteLine("error: " + error.Message);
        }

        return 1;
    }
}
