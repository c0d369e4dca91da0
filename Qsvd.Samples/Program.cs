using System.Text;
using Qsvd.Samples;

Console.OutputEncoding = Encoding.UTF8;
return await Commands.RunAsync(args, Console.Out, Console.Error, isInteractive: !Console.IsOutputRedirected);
